library_sources += files(
  'band_matrix.c',
  'banded.c',
  'collocation.c',
  'march.c',
  'mesh.c',
  'newton.c',
  'riccati.c',
  'riccati_solve.c',
  'symmetric.c',
  'scale.c',
  'solve.c',
  'transfer.c',
)
