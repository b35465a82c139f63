{
  'dependencies': ['native/qsc/wide/kernels.gyp:sha3_wide'],
  'sources': ['../binding/qsc/wide.cc'],
}
