library_sources += files(
  'mesh_result.c',
  'multipliers.c',
  'reference.c',
  'solution.c',
)
