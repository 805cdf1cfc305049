library_sources += files(
  'amplification.c',
  'assessment.c',
  'channel_errors.c',
  'data_scan.c',
  'feasibility.c',
  'jumps.c',
  'junctions.c',
  'march_assessment.c',
  'mesh_assessment.c',
  'refine.c',
  'spike.c',
)
