{
  'includes': ['native/common.gypi'],
  'targets': [
    {
      'target_name': 'sha3',
      'includes': ['native/node/addon.gypi'],
      'sources': [
        'native/api.c',
        'native/node/addon.cc',
        'native/node/batch.cc',
        'native/node/files.cc',
        'native/node/pipe.cc',
        'native/node/share.cc',
        'native/node/single.cc',
        'native/node/trees.cc',
      ],
    },
    {
      # The second binary has a folder of its own, since node-gyp-build expects one binary in each.
      'target_name': 'sha3_qsc',
      'product_dir': '<(PRODUCT_DIR)/qsc',
      'includes': ['native/node/addon.gypi', 'native/qsc/ciphers.gypi', 'native/qsc/wide.gypi'],
      'sources': [
        'native/node/qsc/addon.cc',
        'native/node/qsc/hkds.cc',
        'native/qsc/hkds/message.c',
      ],
    },
  ],
}
