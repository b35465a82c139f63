#include "dispatch/backend.h"

#include "dispatch/cpu.h"

static const backend backends[] = {
#if defined(PLATFORM_X64)
    {"avx512", CPU_AVX512, {&keccak_avx512_single, &keccak_avx512}, &cubehash_avx512},
    {"avx2", CPU_AVX2, {&keccak_bmi, &keccak_avx2}, &cubehash_avx2},
#elif defined(PLATFORM_ARM64)
    // 66 operations a round for two states: ahead of scalar code even where one pipe runs them all.
    {"neon-sha3", CPU_ARM_SHA3, {&keccak_baseline, &keccak_neon_sha3}, &cubehash_neon},
#endif
    {"portable", 0, {&keccak_baseline, NULL}, &cubehash_portable},
#if defined(PLATFORM_ARM64)
    // Behind scalar code, so used only on request. It takes 160 operations for two states against
    // 260, but most cores have half as many vector pipes as scalar ones.
    {"neon", CPU_NEON, {&keccak_baseline, &keccak_neon}, &cubehash_neon},
#endif
};

// Keccak gains nothing from the vector unit that a whole architecture has, but CubeHash does.
// `portable` uses that unit when it is the automatic choice, and plain C when it is asked for.
static const backend portable_by_default = {
    "portable",
    0,
    {&keccak_baseline, NULL},
#if defined(PLATFORM_X64)
    &cubehash_sse2,
#elif defined(PLATFORM_ARM64)
    &cubehash_neon,
#else
    &cubehash_portable,
#endif
};

backend_list find_backends(unsigned features) {
  backend_list list = {{NULL}, 0, NULL};
  for (size_t i = 0; i < sizeof backends / sizeof backends[0]; i++) {
    const backend *candidate = &backends[i];
    if ((candidate->needs & ~features) == 0 && backend_passes_self_test(candidate)) {
      list.available[list.count++] = candidate;
    }
  }
  list.automatic = list.available[0];
  if (list.count > 0 && list.automatic->needs == 0 &&
      backend_passes_self_test(&portable_by_default)) {
    list.automatic = &portable_by_default;
  }
  return list;
}
