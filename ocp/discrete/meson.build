library_sources += files(
  'angles.c',
  'indicator.c',
  'scaling.c',
  'state_equations.c',
  'trajectory.c',
)
