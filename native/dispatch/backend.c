#include "dispatch/backend.h"

#include "dispatch/cpu.h"

// The fastest first, and then NULL where there is room.
typedef const backend *const ranking[MAX_BACKENDS];

static const backend portable = {"portable", 0, {&keccak_baseline, NULL}, &cubehash_portable};

#if defined(PLATFORM_X64)

static const backend avx512 = {
    "avx512", CPU_AVX512, {&keccak_avx512_single, &keccak_avx512}, &cubehash_avx512};
static const backend avx2 = {"avx2", CPU_AVX2, {&keccak_bmi, &keccak_avx2}, &cubehash_avx2};

static ranking *ranking_for(unsigned features) {
  static ranking any_core = {&avx512, &avx2, &portable};
  (void)features;
  return &any_core;
}

#elif defined(PLATFORM_ARM64)

static const backend neon = {"neon", CPU_NEON, {&keccak_baseline, &keccak_neon}, &cubehash_neon};
static const backend neon_scalar = {
    "neon-scalar", CPU_NEON, {&keccak_baseline, &keccak_neon_scalar}, &cubehash_neon};
static const backend sha3 = {
    "neon-sha3", CPU_ARM_SHA3, {&keccak_baseline, &keccak_neon_sha3}, &cubehash_neon};
static const backend sha3_scalar = {
    "neon-sha3-scalar", CPU_ARM_SHA3, {&keccak_baseline, &keccak_neon_sha3_scalar}, &cubehash_neon};
static const backend sha3_only = {
    "neon-sha3-only", CPU_ARM_SHA3, {&keccak_neon_sha3_single, &keccak_neon_sha3}, &cubehash_neon};

// Having the SHA3 instructions does not make them the fastest. The figures are others', for their
// own kernels of the same kinds; places that they leave open follow from counts of instructions.
// `npm run bench -- backends` checks the choice on a real core.
static ranking *ranking_for(unsigned features) {
  // One message runs at 891 MB/s on the SHA3 instructions against 651 in scalar code on the M1, and
  // 4% to 7% faster on the M3 (OpenSSL, pull request 21398). The lanes get two states for that
  // price, and a scalar third would triple their instructions.
  static ranking apple = {&sha3_only, &sha3, &sha3_scalar, &neon_scalar, &neon, &portable};

  // V1 and V2 run the SHA3 instructions on one vector unit of four. Four SHAKE256 on V2, in MB/s:
  // 118 on those alone, 124 in scalar code, 216 on NEON beside scalar code, and 254 on all three
  // (AWS-LC, pull request 2815). They halve the speed of one message.
  static ranking neoverse_v = {&sha3_scalar, &neon_scalar, &neon, &portable, &sha3, &sha3_only};

  // NEON beside scalar code takes 216 ns a state, against 350 in C (pk910/keccaktree). Only an
  // emulated N1 can have the SHA3 instructions.
  static ranking neoverse_n1 = {&neon_scalar, &portable, &neon, &sha3_scalar, &sha3, &sha3_only};

  // With no figures, the fewest operations a round for two states win: 66 on the SHA3 instructions,
  // and 260 in scalar code. Plain NEON takes 160, but most cores have half as many vector units as
  // scalar ones. The rest gain only on a wide core, which this may not be.
  static ranking unknown = {&sha3, &portable, &sha3_scalar, &neon_scalar, &neon, &sha3_only};

  if (features & CPU_CORE_APPLE) return &apple;
  if (features & CPU_CORE_NEOVERSE_V) return &neoverse_v;
  if (features & CPU_CORE_NEOVERSE_N1) return &neoverse_n1;
  return &unknown;
}

#else

static ranking *ranking_for(unsigned features) {
  static ranking any_core = {&portable};
  (void)features;
  return &any_core;
}

#endif

// Even where Keccak gains nothing from the vector unit that a whole architecture has, CubeHash
// does. `portable` uses that unit when it is the automatic choice, and plain C when it is asked
// for.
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
  const backend *const *candidates = *ranking_for(features);
  for (size_t i = 0; i < MAX_BACKENDS && candidates[i] != NULL; i++) {
    const backend *candidate = candidates[i];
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
