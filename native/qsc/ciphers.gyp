# CSX, RCS and QMAC: the portable C code and, one target for each instruction set, its kernels.
# MSVC needs no switch for the AES and carry-less instructions.
{
  'includes': ['../common.gypi'],
  'targets': [
    {
      'target_name': 'sha3_ciphers',
      'type': 'static_library',
      'sources': [
        'cipher/cipher.c',
        'cipher/kernels.c',
        'cipher/keystream.c',
        'cipher/self_test.c',
        'cipher/setup.c',
        'csx/portable.c',
        'qmac/portable.c',
        'qmac/qmac.c',
        'rcs/portable.c',
      ],
      'conditions': [
        ['target_arch=="x64"', {
          'dependencies': ['ciphers_aesni', 'ciphers_avx2', 'ciphers_avx512', 'ciphers_vaes'],
        }],
        ['target_arch=="arm64"', {
          'sources': ['csx/neon.c'],
          'dependencies': ['ciphers_arm_crypto', 'ciphers_neon_sha3'],
        }],
      ],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'ciphers_aesni',
          'type': 'static_library',
          'sources': ['qmac/pclmul.c', 'rcs/aesni.c'],
          'cflags': ['-maes', '-mpclmul', '-msse4.1'],
          'xcode_settings': {'OTHER_CFLAGS': ['-maes', '-mpclmul', '-msse4.1']},
        },
        {
          'target_name': 'ciphers_avx2',
          'type': 'static_library',
          'sources': ['csx/avx2.c'],
          'cflags': ['-mavx2'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mavx2']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
        {
          'target_name': 'ciphers_avx512',
          'type': 'static_library',
          'sources': ['csx/avx512.c', 'csx/avx512_double.c'],
          'cflags': ['-mavx512f'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mavx512f']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
        {
          'target_name': 'ciphers_vaes',
          'type': 'static_library',
          'sources': ['rcs/vaes.c'],
          'cflags': ['-maes', '-mvaes', '-mavx512bw', '-mavx512vbmi'],
          'xcode_settings': {'OTHER_CFLAGS': ['-maes', '-mvaes', '-mavx512bw', '-mavx512vbmi']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
      ],
    }],
    ['target_arch=="arm64"', {
      'targets': [
        {
          'target_name': 'ciphers_arm_crypto',
          'type': 'static_library',
          'sources': ['qmac/pmull.c', 'rcs/arm_aes.c'],
          'cflags': ['-march=armv8-a+crypto'],
          'xcode_settings': {'OTHER_CFLAGS': ['-march=armv8-a+crypto']},
        },
        {
          'target_name': 'ciphers_neon_sha3',
          'type': 'static_library',
          'sources': ['csx/neon_sha3.c'],
          'cflags': ['-march=armv8.2-a+sha3'],
          'xcode_settings': {'OTHER_CFLAGS': ['-march=armv8.2-a+sha3']},
        },
      ],
    }],
  ],
}
