library_sources += files(
  'collocation.c',
  'march.c',
  'mesh.c',
  'newton.c',
  'riccati.c',
  'riccati_solve.c',
  'symmetric.c',
  'transfer.c',
)
