# The installed libraries. Both hold the objects of `core`, and show only the fo_ names.
exports = meson.current_source_dir() / 'exports.map'
shared = shared_library(
  'fracopt',
  link_whole: core,
  link_args: '-Wl,--version-script=' + exports,
  link_depends: exports,
  dependencies: library_deps,
  version: meson.project_version(),
  install: true,
)

# An archive ignores visibility, so its objects are merged into one whose other names are local.
merged = custom_target(
  output: 'merged.o',
  input: core,
  command: [
    cc.cmd_array(),
    cc.get_supported_link_arguments(get_option('b_lto') ? ['-flinker-output=nolto-rel'] : []),
    ['-r', '-nostdlib', '-o', '@OUTPUT@', '-Wl,--whole-archive', '@INPUT@'],
  ],
)
localized = custom_target(
  output: 'fracopt.o',
  input: merged,
  command: [find_program('objcopy'), '-w', '--keep-global-symbol=fo_*', '@INPUT@', '@OUTPUT@'],
)
static = static_library('fracopt', localized, dependencies: library_deps, install: true)

install_subdir('../include/fracopt', install_dir: get_option('includedir'))

# The inline functions of <fracopt/num.h> call libm from the user's own code.
import('pkgconfig').generate(
  shared,
  description: 'Fractional optimal control, variational problems and equations',
  libraries: '-lm',
  libraries_private: library_deps,
)
fracopt_dep = declare_dependency(
  link_with: get_option('default_library') == 'static' ? static : shared,
  include_directories: public_includes,
  dependencies: cc.find_library('m'),
)
meson.override_dependency('fracopt', fracopt_dep)
