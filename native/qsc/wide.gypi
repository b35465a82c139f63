{
  'dependencies': ['native/qsc/wide/kernels.gyp:sha3_wide'],
  'sources': ['../node/qsc/wide.cc'],
}
