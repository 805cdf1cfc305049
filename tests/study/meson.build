study = executable('study', 'ritz.c', 'study.c', 'trial.c', dependencies: [core_dep, examples_dep])
test('study/quick', study, args: '--quick', env: test_env, timeout: 300, suite: 'numerics')

program = executable('test_ritz', 'ritz.c', 'test_ritz.c', dependencies: test_dep)
test('study/ritz', program, env: test_env, timeout: 300, suite: 'numerics')

hunt = executable(
  'hunt',
  'agreement.c',
  'answer.c',
  'cvodes.c',
  'examine.c',
  'families/arcs.c',
  'families/chaotic.c',
  'families/delays.c',
  'families/kernels.c',
  'families/long.c',
  'families/oscillating.c',
  'families/scaled.c',
  'families/stiff.c',
  'families/troughs.c',
  'families/unstable.c',
  'hunt.c',
  'specimen.c',
  'variant.c',
  '../support/random.c',
  dependencies: [check_dep, core_dep],
)
args = ['--quick', '--time-limit', '5']
test('study/hunt', hunt, args: args, env: test_env, timeout: 600, suite: ['numerics', 'series'])

# Problems of the hunt that each need one guard of the estimates, as [seed, number].
foreach guard, problem : {
  'cost_in_layers': ['1', '593'],
  'constraint_let_go_at_the_end': ['2', '887'],
  'curvature_under_an_offset': ['1', '356'],
  'final_control': ['1', '1133'],
  'final_stiff_state': ['3', '283'],
  'held_by_opposite_loads': ['1', '117'],
  'junction_at_an_offset': ['3', '176'],
  'no_false_drift': ['3', '103'],
  'start_of_a_timed_kernel': ['3', '1088'],
  'switch_before_the_last_delay': ['3', '1019'],
  'damped_below_the_tolerance': ['3', '689'],
  'thin_layer_at_a_junction': ['3', '1008'],
  'travelling_error': ['2', '103'],
}
  args = ['--seed', problem[0], '--only', problem[1], '--time-limit', '3']
  test('study/hunt/' + guard, hunt, args: args, env: test_env, suite: 'numerics')
endforeach
