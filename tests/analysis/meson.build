# Each with the sources that it needs besides its own.
analysis_tests = {
  'analysis': [],
  'coverage': [],
  'fit': [],
  'table': ['fuzz.c'],
}
foreach name, sources : analysis_tests
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    sources,
    dependencies: reading_dep,
  )
  test(
    'analysis' / name,
    program,
    env: test_env,
    timeout: 300,
    suite: name == 'coverage' ? 'numerics' : [],
  )
endforeach
