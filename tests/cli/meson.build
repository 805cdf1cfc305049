cli_test_support = static_library(
  'cli-test-support',
  'running.c',
  'fuzz.c',
  dependencies: [test_dep, cli_dep],
)

cli_tests = ['parsers', 'calls', 'solve', 'problem_files', 'outputs', 'check', 'sweep', 'paper']
cli_tests += ['interrupts', 'slips_in_files']
if not get_option('b_sanitize').contains('address') # which reserves terabytes of address space
  cli_tests += 'memory'
endif

foreach name : cli_tests
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    link_with: cli_test_support,
    dependencies: [cli_dep, test_dep],
  )
  test(
    'cli/' + name,
    program,
    env: test_env + {'FRACOPT': fracopt.full_path(), 'FIXTURES': meson.current_source_dir()},
    depends: fracopt,
    timeout: 300,
  )
endforeach
