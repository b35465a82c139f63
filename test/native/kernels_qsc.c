// A kernel that fails its self-test is passed over in silence, so correct results alone do not show
// that it works. This checks which kernels are chosen, and compares each with the portable one.
#include "dispatch/cpu.h"
#include "qsc/cipher/kernels.h"
#include "reference.h"

enum { LONGEST = 2 * LONGEST_BATCH + 300 };

static void scramble(void *memory, size_t length) {
  static uint64_t seed = 202;
  for (size_t i = 0; i < length; i++) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    ((uint8_t *)memory)[i] = (uint8_t)(seed >> 56);
  }
}

static void compare_keystreams(const keystream_kernel *kernel, const keystream_kernel *portable) {
  for (size_t length = 0; length < LONGEST; length += 29) {
    uint8_t actual[LONGEST + 1], expected[LONGEST + 1];
    keystream ours;
    scramble(&ours, sizeof ours);
    scramble(actual, sizeof actual);
    ours.rounds = length % 2 ? 22 : 30;
    for (size_t w = 0; w < length % 5; w++) ours.counter[w] = UINT64_MAX - (w ? 0 : length % 17);
    keystream theirs = ours;
    memcpy(expected, actual, sizeof actual);
    if (kernel->prepare != NULL) kernel->prepare(&ours);
    if (portable->prepare != NULL) portable->prepare(&theirs);
    keystream_apply(kernel, &ours, actual + 1, actual + 1, length);
    keystream_apply(portable, &theirs, expected + 1, expected + 1, length);
    CHECK(memcmp(actual, expected, sizeof actual) == 0);
    CHECK(memcmp(ours.counter, theirs.counter, sizeof ours.counter) == 0);
  }
}

static void compare_qmac(const qmac_kernel *kernel) {
  for (size_t length = 0; length < 300; length++) {
    uint8_t data[301];
    qmac ours;
    scramble(&ours, sizeof ours);
    scramble(data, sizeof data);
    qmac theirs = ours;
    qmac_feed(kernel, &ours, data + 1, length);
    qmac_feed(&qmac_portable, &theirs, data + 1, length);
    CHECK(memcmp(&ours, &theirs, sizeof ours) == 0);
  }
}

static cipher_kernels expected_for(const backend *base, unsigned features) {
  cipher_kernels k = {base->keccak.single, &csx_portable, &rcs_portable, &qmac_portable};
#if defined(PLATFORM_X64)
  if (features & CPU_AES) k.rcs = &rcs_aesni;
  if (features & CPU_CLMUL) k.qmac = &qmac_pclmul;
  if (strcmp(base->name, "avx2") == 0) k.csx = &csx_avx2;
  if (strcmp(base->name, "avx512") == 0) k.csx = &csx_avx512_double;
  if (strcmp(base->name, "avx512") == 0 && features & CPU_VAES512) k.rcs = &rcs_vaes;
#elif defined(PLATFORM_ARM64)
  if (features & CPU_AES) k.rcs = &rcs_arm_aes;
  if (features & CPU_CLMUL) k.qmac = &qmac_pmull;
  if (strcmp(base->name, "neon") == 0) k.csx = &csx_neon;
  if (strncmp(base->name, "neon-sha3", 9) == 0) k.csx = &csx_neon_sha3;
#endif
  return k;
}

static void check_choice(const backend *base, unsigned features, unsigned used_features) {
  const cipher_kernels expected = expected_for(base, used_features);
  cipher_kernels chosen;
  CHECK(choose_cipher_kernels(&chosen, base, find_cipher_kernels(features)));
  CHECK(memcmp(&chosen, &expected, sizeof chosen) == 0);
  compare_keystreams(chosen.csx, &csx_portable);
  compare_keystreams(chosen.rcs, &rcs_portable);
  compare_qmac(chosen.qmac);
}

static void apply_with_fault(const keystream *stream, const uint8_t *input, uint8_t *output) {
  csx_portable.apply(stream, input, output);
  output[CSX_BLOCK - 1] ^= 1;
}

static void absorb_too_little(qmac *state, const uint8_t *data, size_t blocks) {
  qmac_portable.absorb(state, data, blocks - 1);
}

int main(void) {
  keystream_kernel faulty = csx_portable, with_faulty_narrow = csx_portable;
  faulty.apply = apply_with_fault;
  with_faulty_narrow.narrow = &faulty;
  CHECK(!keystream_passes_self_test(&faulty) && !keystream_passes_self_test(&with_faulty_narrow));
  CHECK(!qmac_passes_self_test(&(qmac_kernel){absorb_too_little}));

  const unsigned features = cpu_features();
  const backend_list list = find_backends(features);
  for (unsigned i = 0; i < list.count; i++) {
    const backend *base = list.available[i];
    check_choice(base, features, strcmp(base->name, "portable") == 0 ? 0 : features);
    check_choice(base, features & ~(unsigned)(CPU_AES | CPU_CLMUL | CPU_VAES512), 0);
    printf("%s: the ciphers' kernels are chosen and agree\n", base->name);
  }
  check_choice(find_backends(0).automatic, features, features);
  CHECK(!choose_cipher_kernels(&(cipher_kernels){0}, list.automatic, 0));
  printf("AES: %d, carry-less: %d, VAES: %d\n", !!(features & CPU_AES), !!(features & CPU_CLMUL),
         !!(features & CPU_VAES512));
  return 0;
}
