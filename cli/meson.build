# The top meson.build links these into the executable, which puts it at build/fracopt.
cli_args = ['-D_GNU_SOURCE', '-DFO_NO_MATH_NAMES']
cli_deps = [
  dependency('jansson', version: '>=2.10'),
  cc.find_library('dl', required: false),
  examples_dep,
]
cli_main = files('main.c')

cli_sources = files(
  'blas.c',
  'caveats.c',
  'command_browse.c',
  'command_check.c',
  'command_solve.c',
  'command_sweep.c',
  'comparisons.c',
  'compile.c',
  'crash.c',
  'csv.c',
  'curves.c',
  'digits.c',
  'figure.c',
  'files.c',
  'fonts.c',
  'gnuplot.c',
  'guess.c',
  'interrupt.c',
  'job.c',
  'json.c',
  'lint.c',
  'lint_source.c',
  'paper.c',
  'paper_examples.c',
  'paper_figure.c',
  'paper_operators.c',
  'paper_tables.c',
  'plot.c',
  'program.c',
  'progress.c',
  'record.c',
  'replace.c',
  'report.c',
  'request.c',
  'result.c',
  'result_csv.c',
  'source.c',
  'spelling.c',
  'table.c',
  'text.c',
  'tokens.c',
  'values.c',
  'workers.c',
)

cli_embedded = custom_target(
  'embedded',
  input: 'template.c.in',
  output: 'embedded.c',
  depfile: 'embedded.d',
  command: [
    find_program('embed.sh'),
    '@OUTPUT@',
    '@DEPFILE@',
    meson.project_source_root() / 'include/fracopt',
    '@INPUT@',
  ],
)

cli = static_library(
  'fracopt-cli',
  cli_sources,
  cli_embedded,
  c_args: cli_args,
  include_directories: private_includes,
  dependencies: cli_deps,
  gnu_symbol_visibility: 'hidden',
)
cli_dep = declare_dependency(link_with: cli, compile_args: cli_args, dependencies: cli_deps)

install_man('fracopt.1')
