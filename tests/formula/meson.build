reading_dep = declare_dependency(
  link_with: static_library('reading', 'reading.c', dependencies: solving_dep),
  dependencies: solving_dep,
)

# Each with the sources that it needs besides its own.
formula_tests = {
  'both_forms': [],
  'damage': ['fuzz.c'],
  'delays': [],
  'derivatives': ['random_formula.c'],
  'files': [],
  'kernels': [],
  'printing': [],
  'slips': [],
  'statements': [],
  'values': [],
}
foreach name, sources : formula_tests
  program = executable('test_' + name, 'test_' + name + '.c', sources, dependencies: reading_dep)
  test(
    'formula' / name,
    program,
    env: test_env,
    timeout: 300,
    suite: name == 'both_forms' ? 'numerics' : [],
  )
endforeach
