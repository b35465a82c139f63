{
  'sources': ['../binding/qsc/wide.cc'],
}
