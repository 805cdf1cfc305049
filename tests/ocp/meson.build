foreach name : []
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: test_dep)
  test('ocp/' + name, program, env: test_env, timeout: 300)
endforeach

program = executable('test_random', 'manufactured.c', 'test_random.c', dependencies: test_dep)
test('ocp/random', program, env: test_env, timeout: 300)

program = executable('test_shooting', 'test_shooting.c', dependencies: [test_dep, examples_dep])
test('ocp/shooting', program, env: test_env, timeout: 300)
