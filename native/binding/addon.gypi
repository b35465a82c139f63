# Settings for a target of binding.gyp that is a Node-API addon.
{
  'dependencies': ['native/kernels.gyp:sha3_core'],
  'include_dirs': ["<!(node -p \"require('path').dirname(require.resolve('node-addon-api'))\")"],
  'defines': [
    'NAPI_VERSION=8',
    'NAPI_DISABLE_CPP_EXCEPTIONS',
    'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  ],
  'sources': ['loans.cc'],
}
