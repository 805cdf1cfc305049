library_sources += files(
  'integrals.c',
  'mesh_result.c',
  'multipliers.c',
  'reference.c',
  'solution.c',
)
