operand_fixtures = static_library('operand-fixtures', 'operands.c', dependencies: test_dep)

foreach name : [
  'arena',
  'compressed',
  'dense',
  'expansion',
  'kernel_operator',
  'mittag_leffler',
  'moments',
  'operator',
  'operator_refusals',
  'quadrature',
]
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    dependencies: test_dep,
    link_with: operand_fixtures,
    link_args: name == 'operator_refusals' ? '-Wl,--wrap=calloc' : [],
  )
  test('lib/' + name, program, env: test_env, timeout: 300)
endforeach
