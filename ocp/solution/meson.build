library_sources += files(
  'multipliers.c',
  'reference.c',
  'solution.c',
)
