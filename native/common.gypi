# Settings for every target. Nothing here may raise the instruction set: only the kernels' own
# targets do that.
{
  'variables': {
    # GYP_DEFINES="werror=1" turns warnings into errors. Users' newer compilers must not fail a build.
    'werror%': 0,
  },
  'target_defaults': {
    'include_dirs': ['.'],
    'cflags': ['-O3', '-fPIC', '-fvisibility=hidden', '-Wall', '-Wextra'],
    # The scalar permutation needs every register that it can get.
    'cflags!': ['-fno-omit-frame-pointer'],
    'cflags_c': ['-std=c11'],
    'xcode_settings': {
      'GCC_C_LANGUAGE_STANDARD': 'c11',
      'GCC_OPTIMIZATION_LEVEL': '3',
      'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
    },
    'msvs_settings': {'VCCLCompilerTool': {'Optimization': 2}},
    'conditions': [
      ['werror==1', {
        'cflags': ['-Werror'],
        'xcode_settings': {'GCC_TREAT_WARNINGS_AS_ERRORS': 'YES'},
        'msvs_settings': {'VCCLCompilerTool': {'WarnAsError': 'true'}},
      }],
    ],
  },
}
