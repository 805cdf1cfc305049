library_sources += files(
  'callbacks.c',
  'caller_setup.c',
  'derivatives.c',
  'differences.c',
  'expansion_closure.c',
  'functions.c',
  'kernel_tables.c',
  'overrun.c',
  'pontryagin.c',
)
