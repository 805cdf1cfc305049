library_sources += files(
  'conditions.c',
  'fence.c',
  'free_starts.c',
  'options.c',
  'problem.c',
  'time_function.c',
  'validate.c',
  'variables.c',
)
