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
    {
      # The second binary has a folder of its own, because node-gyp-build loads the first one it sees.
      'target_name': 'sha3_qsc',
      'product_dir': '<(PRODUCT_DIR)/qsc',
      'includes': ['native/binding/addon.gypi', 'native/qsc/ciphers.gypi', 'native/qsc/wide.gypi'],
      'sources': [
        'native/binding/qsc/addon.cc',
        'native/binding/qsc/hkds.cc',
        'native/qsc/hkds/message.c',
      ],
    },
  ],
}
