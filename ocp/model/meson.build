library_sources += files(
  'builder.c',
  'constraints.c',
  'derivative_forms.c',
  'expansion.c',
  'kernel.c',
  'linear_form.c',
  'reduce.c',
  'represent.c',
)
