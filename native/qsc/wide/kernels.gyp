# QSC's permutation, and the sponges on it.
{
  'includes': ['../../common.gypi'],
  'targets': [
    {
      'target_name': 'sha3_wide',
      'type': 'static_library',
      'sources': ['baseline.c', 'kpa.c', 'kpa_many.c', 'permutation.c', 'sponge.c', 'sponge_many.c'],
      'conditions': [['target_arch=="x64"', {'dependencies': ['sha3_wide_bmi']}]],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'sha3_wide_bmi',
          'type': 'static_library',
          'sources': ['bmi.c'],
          'cflags': ['-mbmi', '-mbmi2'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mbmi', '-mbmi2']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
      ],
    }],
  ],
}
