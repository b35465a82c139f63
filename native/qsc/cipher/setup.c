// Key setup.
#include "qsc/cipher/cipher.h"

#define TEXT(literal) ((wide_string){(const uint8_t *)(literal), sizeof(literal) - 1})

enum { RATE_256 = 136, RATE_512 = 72, CSHAKE_SUFFIX = 0x04, CSX_NAME = 14, CSX_CONSTANT = 48 };

// Unlike the standard's cSHAKE, this never turns into SHAKE.
static void start_cshake(const keccak_single *keccak, wide_sponge *xof, unsigned rate,
                         wide_string input, wide_string name, wide_string customization) {
  const wide_string prefix[] = {name, customization};
  wide_sponge_start(xof, rate, KECCAK_ROUNDS, CSHAKE_SUFFIX);
  wide_sponge_absorb_strings(keccak, xof, prefix, 2);
  wide_sponge_absorb(keccak, xof, input.data, input.length);
}

// The MAC key starts at the next block of the output.
static void squeeze_mac_key(const keccak_single *keccak, wide_sponge *xof, uint8_t *key,
                            size_t length) {
  xof->position = xof->rate;
  wide_sponge_squeeze(keccak, xof, key, length);
  wipe(xof, sizeof *xof);
}

void qmac_start(const keccak_single *keccak, qmac *state, unsigned rate,
                const cipher_secrets *secrets) {
  wide_sponge xof;
  start_cshake(keccak, &xof, rate, secrets->key, secrets->nonce, secrets->info);
  wide_sponge_squeeze(keccak, &xof, state->multiplier, QMAC_BLOCK);
  wide_sponge_squeeze(keccak, &xof, state->mask, QMAC_BLOCK);
  memset(state->sum, 0, QMAC_BLOCK);
  wipe(&xof, sizeof xof);
}

static void start_mac(const keccak_single *keccak, cipher *state, unsigned rate, wide_string key,
                      wide_string nonce) {
  const bool is_csx = state->algorithm == CIPHER_CSX;
  if (state->mode == MODE_QMAC) {
    if (!is_csx) key.length = QMAC_BLOCK;
    qmac_start(keccak, &state->mac.qmac, rate, &(cipher_secrets){key, nonce, TEXT("")});
    state->tag_length = QMAC_BLOCK;
    return;
  }
  const bool is_full = state->mode == MODE_KMAC24;
  const wide_string reduced_name = is_csx ? TEXT("CSX512-KMACR12") : TEXT("KMACR12");
  wide_sponge_start(&state->mac.kmac, rate, is_full ? 24 : 12, CSHAKE_SUFFIX);
  wide_sponge_key(keccak, &state->mac.kmac, key, is_full ? TEXT("KMAC") : reduced_name, TEXT(""));
  state->tag_length = (uint8_t)key.length;
}

// Replaces `field` with the info, cut or filled with zeros, unless there is none.
static void fit_info(uint8_t *field, size_t length, wide_string info) {
  if (info.length == 0) return;
  memset(field, 0, length);
  memcpy(field, info.data, min_size(length, info.length));
}

static void start_csx(const keccak_single *keccak, cipher *state, const cipher_secrets *secrets) {
  uint8_t *input = (uint8_t *)state->stream.key.input;
  uint8_t constant[] = "CSX512 KMAC authentication ver. 1c CEX++ library";
  if (state->mode == MODE_NONE) {
    memcpy(input, secrets->key.data, CSX_KEY);
    fit_info(constant, CSX_CONSTANT, secrets->info);
  } else {
    uint8_t name[] = "CSX512-KMAC512", mac_key[CSX_KEY];
    wide_sponge xof;
    fit_info(name, CSX_NAME, secrets->info);
    start_cshake(keccak, &xof, RATE_512, secrets->key, (wide_string){name, CSX_NAME}, TEXT(""));
    wide_sponge_squeeze(keccak, &xof, input, CSX_KEY);
    squeeze_mac_key(keccak, &xof, mac_key, CSX_KEY);
    start_mac(keccak, state, RATE_512, (wide_string){mac_key, CSX_KEY}, secrets->nonce);
    wipe(mac_key, sizeof mac_key);
  }
  // The counter lies between the constant's parts.
  const size_t first_part = 8 * CSX_COUNTER_AT - CSX_KEY;
  memcpy(input + CSX_KEY, constant, first_part);
  memcpy(input + 8 * CSX_COUNTER_AT + CSX_NONCE, constant + first_part, CSX_CONSTANT - first_part);
}

static void start_rcs(const cipher_kernels *kernels, cipher *state, const cipher_secrets *secrets) {
  const size_t key_length = secrets->key.length;
  const bool is_512 = key_length == 64;
  const unsigned rate = is_512 ? RATE_512 : RATE_256;
  const wide_string name =
      is_512 ? TEXT("\1\0\0\0\0\0\0\0\0\2RCSK512") : TEXT("\1\0\0\0\0\0\0\0\0\1RCSK256");
  keystream *stream = &state->stream;
  stream->rounds = is_512 ? RCS_MOST_ROUNDS : 22;

  uint8_t mac_key[64];
  wide_sponge xof;
  start_cshake(kernels->keccak, &xof, rate, secrets->key, name, secrets->info);
  wide_sponge_squeeze(kernels->keccak, &xof, (uint8_t *)&stream->key,
                      (size_t)(stream->rounds + 1) * RCS_BLOCK);
  squeeze_mac_key(kernels->keccak, &xof, mac_key, key_length);
  if (kernels->rcs->prepare != NULL) kernels->rcs->prepare(stream);
  start_mac(kernels->keccak, state, rate, (wide_string){mac_key, key_length}, secrets->nonce);
  wipe(mac_key, sizeof mac_key);
}

bool cipher_start(const cipher_kernels *kernels, cipher *state, unsigned algorithm, unsigned mode,
                  const cipher_secrets *secrets) {
  const size_t key_length = secrets->key.length, nonce_length = secrets->nonce.length;
  const bool is_csx = algorithm == CIPHER_CSX && key_length == CSX_KEY && nonce_length == CSX_NONCE;
  const bool is_rcs = algorithm == CIPHER_RCS && (key_length == 32 || key_length == 64) &&
                      nonce_length == RCS_NONCE && mode != MODE_NONE;
  if ((!is_csx && !is_rcs) || mode > MODE_QMAC) return false;
  memset(state, 0, sizeof *state);
  state->algorithm = (uint8_t)algorithm;
  state->mode = (uint8_t)mode;
  memcpy(state->stream.counter, secrets->nonce.data, nonce_length);
  if (is_csx) {
    start_csx(kernels->keccak, state, secrets);
  } else {
    start_rcs(kernels, state, secrets);
  }
  return true;
}
