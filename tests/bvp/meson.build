foreach name : []
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: test_dep)
  test('bvp/' + name, program, env: test_env, timeout: 300)
endforeach
