library_sources += files(
  'arena.c',
  'error.c',
  'moments.c',
  'quadrature.c',
  'version.c',
)
