# The top meson.build links these into the executable, which puts it at build/fracopt.
cli_args = ['-D_GNU_SOURCE', '-DFO_NO_MATH_NAMES']
cli_deps = [
  dependency('jansson', version: '>=2.10'),
  cc.find_library('dl', required: false),
  examples_dep,
]
cli_main = files('commands/main.c')

cli_sources = files(
  'base/files.c',
  'base/json.c',
  'base/replace.c',
  'base/text.c',
  'commands/browse.c',
  'commands/check.c',
  'commands/paper.c',
  'commands/solve.c',
  'commands/sweep.c',
  'load/compile.c',
  'load/lint.c',
  'load/lint_source.c',
  'load/problem_source.c',
  'load/tokens.c',
  'output/caveats.c',
  'output/csv.c',
  'output/digits.c',
  'output/figure.c',
  'output/fonts.c',
  'output/gnuplot.c',
  'output/optima_table.c',
  'output/plot.c',
  'output/progress.c',
  'output/report.c',
  'output/result_csv.c',
  'output/table.c',
  'output/thinning.c',
  'paper/examples.c',
  'paper/figure_files.c',
  'paper/operators.c',
  'paper/tables.c',
  'process/blas.c',
  'process/heap.c',
  'process/interrupt.c',
  'process/program.c',
  'request/option_values.c',
  'request/request.c',
  'result/comparisons.c',
  'result/curves.c',
  'result/definitions.c',
  'result/local_means.c',
  'result/record.c',
  'result/result.c',
  'result/saved_guess.c',
  'run/crash.c',
  'run/job.c',
  'run/workers.c',
)

cli_embedded = custom_target(
  'embedded',
  input: ['load/template.c.in', 'load/template.focp'],
  output: 'embedded.c',
  depfile: 'embedded.d',
  command: [
    find_program('load/embed.sh'),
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
