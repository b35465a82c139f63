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
      'GCC_INLINES_ARE_PRIVATE_EXTERN': 'YES',
    },
    # These are applied last. Set any earlier, the version loses to that of Node's own common.gypi.
    'target_conditions': [
      ['OS=="mac"', {'xcode_settings': {'MACOSX_DEPLOYMENT_TARGET': '11.0'}}],
    ],
    'conditions': [
      ['OS=="win"', {
        'defines': ['NOMINMAX'],
        # Node's own settings are made in this configuration, where they would win over a target's.
        'configurations': {
          'Release': {
            'msvs_settings': {
              'VCCLCompilerTool': {
                'Optimization': 2,
                # Link-time code generation could move code between instruction sets.
                'WholeProgramOptimization': 'false',
                'AdditionalOptions': ['/utf-8'],
              },
            },
          },
        },
      }],
      ['werror==1', {
        'cflags': ['-Werror'],
        'xcode_settings': {'GCC_TREAT_WARNINGS_AS_ERRORS': 'YES'},
        'msvs_settings': {'VCCLCompilerTool': {'WarnAsError': 'true'}},
      }],
    ],
  },
}
