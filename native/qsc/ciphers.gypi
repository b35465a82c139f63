{
  'dependencies': ['native/qsc/ciphers.gyp:sha3_ciphers'],
  'sources': ['../binding/qsc/ciphers.cc'],
}
