executable(
  'bench',
  'baseline.c',
  'main.c',
  'measure.c',
  'models.c',
  'sweep.c',
  'targets.c',
  dependencies: [core_dep, examples_dep, ipopt_dep],
)
