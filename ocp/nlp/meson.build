library_sources += files(
  'barrier.c',
  'barrier_subproblem.c',
  'convergence.c',
  'downhill.c',
  'kkt.c',
  'line_search.c',
  'monitor.c',
  'optimizer.c',
  'projection.c',
  'trough_step.c',
)
