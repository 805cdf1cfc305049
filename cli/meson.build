# The top meson.build links these into the executable, which puts it at build/fracopt.
cli_args = ['-D_GNU_SOURCE', '-DFO_NO_MATH_NAMES']
cli_deps = [dependency('jansson', version: '>=2.10'), cc.find_library('dl', required: false)]
cli_main = files('main.c')

cli_sources = files(
  'csv.c',
  'gnuplot.c',
  'program.c',
  'replace.c',
  'text.c',
)

cli = static_library(
  'fracopt-cli',
  cli_sources,
  c_args: cli_args,
  include_directories: private_includes,
  dependencies: cli_deps,
  gnu_symbol_visibility: 'hidden',
)
cli_dep = declare_dependency(link_with: cli, compile_args: cli_args, dependencies: cli_deps)
