# The portable C code and, one target for each instruction set, its kernels.
{
  'includes': ['common.gypi'],
  'targets': [
    {
      'target_name': 'sha3_core',
      'type': 'static_library',
      'sources': [
        'cubehash/cubehash.c',
        'cubehash/portable.c',
        'dispatch/backend.c',
        'dispatch/cpu.c',
        'dispatch/self_test.c',
        'keccak/absorb_many.c',
        'keccak/constants.c',
        'keccak/hash_many.c',
        'keccak/hash_short.c',
        'keccak/sponge.c',
        'keccak/xkcp.c',
      ],
      'dependencies': ['../deps/xkcp/xkcp.gyp:xkcp_baseline'],
      'conditions': [
        ['target_arch=="x64"', {
          'sources': ['cubehash/sse2.c'],
          'dependencies': ['../deps/xkcp/xkcp.gyp:xkcp_bmi', 'sha3_avx2', 'sha3_avx512'],
        }],
        ['target_arch=="arm64"', {
          'sources': ['cubehash/neon.c', 'keccak/neon.c', 'keccak/neon_scalar.c'],
          'dependencies': ['sha3_neon_sha3'],
        }],
      ],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'sha3_avx2',
          'type': 'static_library',
          'sources': ['cubehash/avx2.c', 'keccak/avx2.c'],
          'cflags': ['-mavx2'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mavx2']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
        {
          'target_name': 'sha3_avx512',
          'type': 'static_library',
          'sources': ['cubehash/avx512.c', 'keccak/avx512.c', 'keccak/avx512_single.c'],
          'cflags': ['-mavx512f', '-mavx512vl'],
          'xcode_settings': {'OTHER_CFLAGS': ['-mavx512f', '-mavx512vl']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
      ],
    }],
    ['target_arch=="arm64"', {
      'targets': [
        {
          'target_name': 'sha3_neon_sha3',
          'type': 'static_library',
          'sources': ['keccak/neon_sha3.c', 'keccak/neon_sha3_scalar.c', 'keccak/neon_sha3_single.c'],
          'cflags': ['-march=armv8.2-a+sha3'],
          'xcode_settings': {'OTHER_CFLAGS': ['-march=armv8.2-a+sha3']},
        },
      ],
    }],
  ],
}
