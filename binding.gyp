{
  'includes': ['native/common.gypi'],
  'targets': [
    {
      'target_name': 'sha3',
      'includes': ['native/binding/addon.gypi'],
      'sources': [
        'native/binding/addon.cc',
        'native/binding/batch.cc',
        'native/binding/pipe.cc',
        'native/binding/single.cc',
        'native/binding/staged.cc',
      ],
    },
  ],
}
