study = executable('study', 'ritz.c', 'study.c', 'trial.c', dependencies: [core_dep, examples_dep])
test('study/quick', study, args: '--quick', env: test_env, timeout: 300)

program = executable('test_ritz', 'ritz.c', 'test_ritz.c', dependencies: test_dep)
test('study/ritz', program, env: test_env, timeout: 300)
