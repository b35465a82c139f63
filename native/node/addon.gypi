# Settings for a target of binding.gyp that is a Node-API addon.
{
  # node-gyp would set this, but the cross-build reads these files without it.
  'type': 'loadable_module',
  'dependencies': ['native/kernels.gyp:sha3_core'],
  # Paths are relative, here and below, because make cannot take a folder name with a space.
  'include_dirs': ["<!(node -p \"require('node-addon-api').include_dir\")"],
  'defines': [
    'NAPI_VERSION=8',
    'NAPI_DISABLE_CPP_EXCEPTIONS',
    'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  ],
  'sources': ['loans.cc'],
  'xcode_settings': {
    'DEAD_CODE_STRIPPING': 'YES',
    'OTHER_LDFLAGS': [
      '-Wl,-exported_symbol,_napi_register_module_v1',
      '-Wl,-exported_symbol,_node_api_module_get_api_version_v1',
    ],
  },
  'conditions': [
    ['OS=="linux"', {
      'ldflags': ['-Wl,--version-script=../native/node/exports.map', '-Wl,--as-needed'],
    }],
    ['OS=="win"', {'defines': ['_HAS_EXCEPTIONS=0']}],
  ],
}
