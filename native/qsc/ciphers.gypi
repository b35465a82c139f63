{
  'dependencies': ['native/qsc/ciphers.gyp:sha3_ciphers'],
  'sources': ['../node/qsc/ciphers.cc'],
}
