solving_dep = declare_dependency(
  link_with: static_library('solving', 'solving.c', dependencies: [test_dep, examples_dep]),
  dependencies: [test_dep, examples_dep],
)

foreach name : [
  'amplification',
  'breaks',
  'callbacks',
  'examples',
  'features',
  'operators',
  'paper',
  'pontryagin',
  'properties',
  'simulation',
  'slips',
  'statement',
  'verdicts',
]
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: solving_dep)
  test('ocp/' + name, program, env: test_env, timeout: 300)
endforeach

program = executable('test_random', 'manufactured.c', 'test_random.c', dependencies: test_dep)
test('ocp/random', program, env: test_env, timeout: 300, priority: 1) # the longest starts first

program = executable('test_shooting', 'test_shooting.c', dependencies: [test_dep, examples_dep])
test('ocp/shooting', program, env: test_env, timeout: 300)

program = executable(
  'test_resources',
  'test_resources.c',
  link_args: ['-Wl,--wrap=malloc', '-Wl,--wrap=calloc', '-Wl,--wrap=free'],
  dependencies: [solving_dep, dependency('threads')],
)
test('ocp/resources', program, env: test_env, timeout: 300)
