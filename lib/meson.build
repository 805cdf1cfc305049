library_sources += files(
  'arena.c',
  'error.c',
  'mittag_leffler.c',
  'moments.c',
  'quadrature.c',
  'version.c',
)
