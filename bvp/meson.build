library_sources += files(
  'collocation.c',
  'mesh.c',
  'newton.c',
  'transfer.c',
)
