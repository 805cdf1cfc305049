test_support = static_library(
  'test-support',
  'support/main.c',
  'support/random.c',
  include_directories: private_includes,
  dependencies: check_dep,
)
test_dep = declare_dependency(link_with: test_support, dependencies: [check_dep, core_dep])
test_env = {'OPENBLAS_NUM_THREADS': '1'}

subdir('lib')
subdir('bvp')
subdir('ocp')
subdir('formula')
subdir('package')
subdir('study')
subdir('cli')
