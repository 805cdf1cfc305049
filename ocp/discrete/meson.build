library_sources += files(
  'angles.c',
  'arcs.c',
  'indicator.c',
  'scaling.c',
  'state_equations.c',
  'stretch.c',
  'trajectory.c',
)
