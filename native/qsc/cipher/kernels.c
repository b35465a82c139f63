#include "qsc/cipher/kernels.h"

#include "dispatch/cpu.h"

// Each kind's fastest kernel comes first.
static const struct {
  unsigned needs;
  cipher_kernels kernel;
} candidates[] = {
#if defined(PLATFORM_X64)
    {CPU_AVX512, {.csx = &csx_avx512_double}},
    {CPU_AVX2, {.csx = &csx_avx2}},
    {CPU_AVX512 | CPU_VAES512, {.rcs = &rcs_vaes}},
    {CPU_AES, {.rcs = &rcs_aesni}},
    {CPU_CLMUL, {.qmac = &qmac_pclmul}},
#elif defined(PLATFORM_ARM64)
    {CPU_ARM_SHA3, {.csx = &csx_neon_sha3}},
    // Like the back end of that name, only on request: a rotation takes two vector instructions.
    {CPU_NEON, {.csx = &csx_neon}},
    {CPU_AES, {.rcs = &rcs_arm_aes}},
    {CPU_CLMUL, {.qmac = &qmac_pmull}},
#endif
    {0, {.csx = &csx_portable}},
    {0, {.rcs = &rcs_portable}},
    {0, {.qmac = &qmac_portable}},
};

enum { CANDIDATES = sizeof candidates / sizeof candidates[0] };

static bool passes(const cipher_kernels *kernel) {
  if (kernel->qmac != NULL) return qmac_passes_self_test(kernel->qmac);
  return keystream_passes_self_test(kernel->csx != NULL ? kernel->csx : kernel->rcs);
}

unsigned find_cipher_kernels(unsigned features) {
  unsigned working = 0;
  for (unsigned i = 0; i < CANDIDATES; i++) {
    if ((candidates[i].needs & ~features) == 0 && passes(&candidates[i].kernel)) working |= 1u << i;
  }
  return working;
}

// A back end sets the vector unit. The cipher instructions are independent of that, so every back
// end takes them, except `portable` when it was asked for: the one whose CubeHash is plain C too.
static unsigned allowed_features(const backend *base) {
  if (base->cubehash == &cubehash_portable) return 0;
  const unsigned ciphers = CPU_AES | CPU_CLMUL | CPU_VAES512;
#if defined(PLATFORM_ARM64)
  // This one can be the automatic choice, and its gain is Keccak's alone.
  if (base->keccak.lanes == &keccak_neon_scalar) return ciphers;
#endif
  return base->needs | ciphers;
}

bool choose_cipher_kernels(cipher_kernels *chosen, const backend *base, unsigned working) {
  const unsigned allowed = allowed_features(base);
  *chosen = (cipher_kernels){.keccak = base->keccak.single};
  for (unsigned i = 0; i < CANDIDATES; i++) {
    if ((working >> i & 1) == 0 || (candidates[i].needs & ~allowed) != 0) continue;
    if (chosen->csx == NULL) chosen->csx = candidates[i].kernel.csx;
    if (chosen->rcs == NULL) chosen->rcs = candidates[i].kernel.rcs;
    if (chosen->qmac == NULL) chosen->qmac = candidates[i].kernel.qmac;
  }
  return chosen->csx != NULL && chosen->rcs != NULL && chosen->qmac != NULL;
}
