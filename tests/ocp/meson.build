foreach name : []
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: test_dep)
  test('ocp/' + name, program, env: test_env, timeout: 300)
endforeach

program = executable('test_random', 'manufactured.c', 'test_random.c', dependencies: test_dep)
test('ocp/random', program, env: test_env, timeout: 300)
