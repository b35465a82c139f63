{
  'sources': ['../binding/qsc/ciphers.cc'],
}
