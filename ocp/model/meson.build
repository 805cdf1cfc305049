library_sources += files(
  'builder.c',
  'constraints.c',
  'linear_form.c',
  'reduce.c',
  'represent.c',
)
