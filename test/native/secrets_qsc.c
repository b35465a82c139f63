// The part of secrets.c for CSX, RCS, QMAC and HKDS. Keys, nonces, info and text are all marked
// undefined, on every set of kernels that Valgrind can run.
#include <valgrind/memcheck.h>

#include "dispatch/cpu.h"
#include "qsc/cipher/cipher.h"
#include "qsc/hkds/message.h"
#include "reference.h"

enum { LONGEST_TEXT = 2500 };

static uint8_t secret[LONGEST_TEXT];

static bool is_genuine(const cipher_kernels *kernels, cipher *state, const uint8_t *sealed,
                       size_t length) {
  bool verdict = cipher_authenticate(kernels, state, sealed, length, true);
  VALGRIND_MAKE_MEM_DEFINED(&verdict, sizeof verdict);  // the verdict is public
  return verdict;
}

static void check_chain(const cipher_kernels *kernels, unsigned algorithm, unsigned mode,
                        size_t key_length) {
  const size_t nonce_length = algorithm == CIPHER_CSX ? CSX_NONCE : RCS_NONCE;
  const cipher_secrets secrets = {{secret, key_length}, {secret + 64, nonce_length}, {secret, 9}};
  cipher sender, receiver;
  CHECK(cipher_start(kernels, &sender, algorithm, mode, &secrets));
  receiver = sender;
  // The run of lengths passes through the spill case at both rates.
  for (size_t step = 0; step <= 137; step++) {
    const size_t length = step == 137 ? LONGEST_TEXT : step;
    uint8_t text[LONGEST_TEXT + LONGEST_TAG];
    CHECK(cipher_is_valid(&sender));
    cipher_associate(kernels, &sender, secret, 21);
    cipher_encrypt(kernels, &sender, secret, text, length, true);
    cipher_associate(kernels, &receiver, secret, 21);

    cipher deceived = receiver;
    text[0] ^= 1;
    CHECK(is_genuine(kernels, &deceived, text, length) == (mode == MODE_NONE));
    text[0] ^= 1;
    CHECK(is_genuine(kernels, &receiver, text, length));
    cipher_decrypt(kernels, &receiver, text, text, length);
    bool came_back = equal_bytes(text, secret, length);
    VALGRIND_MAKE_MEM_DEFINED(&came_back, sizeof came_back);
    CHECK(came_back);
  }
}

static void check_qmac(const cipher_kernels *kernels, unsigned rate) {
  const cipher_secrets secrets = {{secret, 32}, {secret + 32, 32}, {secret, 5}};
  qmac state;
  uint8_t tag[QMAC_BLOCK], undefined_bits[QMAC_BLOCK];
  qmac_start(kernels->keccak, &state, rate, &secrets);
  qmac_feed(kernels->qmac, &state, secret, 100);
  qmac_tag(&state, tag);
  // Valgrind has followed the secret all the way, so it would have seen a use of it.
  CHECK(VALGRIND_GET_VBITS(tag, undefined_bits, sizeof tag) == 1 && undefined_bits[0] == 0xff);
}

static void check_hkds(const keccak_kernels *kernels, uint8_t key_length) {
  hkds_server server = {key_length, 4, {0}, {0}};
  memcpy(server.stk, secret, HKDS_LONGEST_KEY);
  memcpy(server.bdk, secret + HKDS_LONGEST_KEY, HKDS_LONGEST_KEY);
  const hkds_message message = {.counter = {0, 0, 1, 2}};
  sponge mac = {.kind = SPONGE_KIND, .rate = 200 - 2 * key_length, .rounds = 24, .suffix = 4};
  uint8_t plaintext[HKDS_BLOCK], undefined_bits[HKDS_BLOCK];
  hkds_decrypt(kernels, &server, &message, NULL, plaintext);
  CHECK(VALGRIND_GET_VBITS(plaintext, undefined_bits, HKDS_BLOCK) == 1 &&
        undefined_bits[0] == 0xff);
  bool verdict = hkds_decrypt(kernels, &server, &message, &mac, plaintext);
  VALGRIND_MAKE_MEM_DEFINED(&verdict, sizeof verdict);
  CHECK(!verdict);
}

static void check_backend(const backend *base, unsigned working) {
  cipher_kernels kernels;
  CHECK(choose_cipher_kernels(&kernels, base, working));
  for (unsigned mode = MODE_NONE; mode <= MODE_QMAC; mode++) {
    check_chain(&kernels, CIPHER_CSX, mode, CSX_KEY);
    if (mode == MODE_NONE) continue;
    check_chain(&kernels, CIPHER_RCS, mode, 32);
    check_chain(&kernels, CIPHER_RCS, mode, 64);
  }
  check_qmac(&kernels, 72);
  check_qmac(&kernels, 136);
  for (uint8_t length = 16; length <= 64; length *= 2) check_hkds(&base->keccak, length);
  printf("%s: CSX (%s), RCS (%s), QMAC (%s) and HKDS ran\n", base->name,
         kernels.csx == &csx_portable ? "portable" : "vector",
         kernels.rcs == &rcs_portable ? "bitsliced" : "AES instructions",
         kernels.qmac == &qmac_portable ? "portable" : "carry-less instructions");
}

void check_qsc_secrets(void) {
  for (size_t i = 0; i < sizeof secret; i++) secret[i] = (uint8_t)(i % 251);
  VALGRIND_MAKE_MEM_UNDEFINED(secret, sizeof secret);
  const unsigned features = cpu_features(), working = find_cipher_kernels(features);
  const backend_list list = find_backends(features);
  for (unsigned i = 0; i < list.count; i++) check_backend(list.available[i], working);
}
