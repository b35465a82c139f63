{
  'includes': ['../../native/common.gypi'],
  'target_defaults': {
    'sources': ['staged/KeccakP-1600-opt64.c'],
    'include_dirs': ['.'],
    # XKCP reads bytes as words, and has no vector code for the vectorizer to improve on.
    'cflags': ['-fno-strict-aliasing', '-fno-tree-vectorize'],
    'xcode_settings': {'OTHER_CFLAGS': ['-fno-strict-aliasing']},
  },
  'targets': [
    {
      'target_name': 'xkcp_baseline',
      'type': 'static_library',
      'defines': ['XKCP_PREFIX=xkcp_baseline_'],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'xkcp_bmi',
          'type': 'static_library',
          'defines': ['XKCP_PREFIX=xkcp_bmi_'],
          'cflags': ['-mbmi', '-mbmi2'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mbmi', '-mbmi2']},
          # MSVC has no switch for BMI alone. Only back ends that need AVX2 use this build.
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
      ],
    }],
  ],
}
