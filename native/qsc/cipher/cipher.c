#include "qsc/cipher/cipher.h"

// The MAC reads each slice while it is still in the first-level cache. A slice is whole blocks of
// both keystreams and of QMAC, so that cutting the text there changes nothing.
enum { SLICE = 8192 };

// RCS's KMAC modes count this many bytes more than there were.
enum { RCS_TOTAL_EXCESS = 41 };

static bool uses_kmac(const cipher *state) {
  return state->mode == MODE_KMAC24 || state->mode == MODE_KMACR12;
}

bool cipher_is_valid(const cipher *state) {
  const wide_sponge *kmac = &state->mac.kmac;
  if (state->algorithm != CIPHER_CSX && state->algorithm != CIPHER_RCS) return false;
  if (state->stream.rounds > RCS_MOST_ROUNDS) return false;
  if (state->mode == MODE_NONE) return state->tag_length == 0;
  if (state->mode == MODE_QMAC) return state->tag_length == QMAC_BLOCK;
  return uses_kmac(state) && state->tag_length <= LONGEST_TAG && wide_sponge_is_valid(kmac) &&
         !kmac->squeezing;
}

static void feed(const cipher_kernels *kernels, cipher *state, const void *data, size_t length) {
  if (state->mode == MODE_QMAC) qmac_feed(kernels->qmac, &state->mac.qmac, data, length);
  if (uses_kmac(state)) wide_sponge_absorb(kernels->keccak, &state->mac.kmac, data, length);
}

static void begin_chunk(const cipher_kernels *kernels, cipher *state, size_t length) {
  state->total += length;
  feed(kernels, state, state->stream.counter,
       state->algorithm == CIPHER_CSX ? CSX_NONCE : RCS_NONCE);
}

static void make_tag(const cipher_kernels *kernels, cipher *state, uint8_t *tag) {
  uint64_t total = state->total;
  if (state->algorithm == CIPHER_CSX) {
    feed(kernels, state, &total, sizeof total);
    if (state->mode == MODE_KMACR12) feed(kernels, state, &total, sizeof total);
  } else if (uses_kmac(state)) {
    total += RCS_TOTAL_EXCESS;
    feed(kernels, state, &total, sizeof total);
  }
  if (state->mode == MODE_QMAC) qmac_tag(&state->mac.qmac, tag);
  if (uses_kmac(state))
    wide_sponge_finish(kernels->keccak, &state->mac.kmac, tag, state->tag_length);
}

static const keystream_kernel *keystream_of(const cipher_kernels *kernels, const cipher *state) {
  return state->algorithm == CIPHER_CSX ? kernels->csx : kernels->rcs;
}

// The kernels can work in place, but not on buffers that overlap in part.
static const uint8_t *untangle(const uint8_t *input, uint8_t *output, size_t length) {
  const uintptr_t from = (uintptr_t)input, to = (uintptr_t)output;
  if (from == to || (from < to ? to - from : from - to) >= length) return input;
  return memmove(output, input, length);
}

void cipher_associate(const cipher_kernels *kernels, cipher *state, const uint8_t *data,
                      size_t length) {
  if (length == 0) return;
  const uint32_t encoded_length = (uint32_t)length;
  feed(kernels, state, data, length);
  feed(kernels, state, &encoded_length, sizeof encoded_length);
}

void cipher_encrypt(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                    uint8_t *output, size_t length, bool is_final) {
  input = untangle(input, output, length);
  begin_chunk(kernels, state, length);
  for (size_t at = 0; at < length; at += SLICE) {
    const size_t slice = min_size(SLICE, length - at);
    keystream_apply(keystream_of(kernels, state), &state->stream, input + at, output + at, slice);
    feed(kernels, state, output + at, slice);
  }
  if (is_final) make_tag(kernels, state, output + length);
}

bool cipher_authenticate(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                         size_t length, bool is_final) {
  begin_chunk(kernels, state, length);
  feed(kernels, state, input, length);
  if (!is_final) return true;
  uint8_t tag[LONGEST_TAG];
  make_tag(kernels, state, tag);
  const bool is_genuine = equal_bytes(tag, input + length, state->tag_length);
  wipe(tag, sizeof tag);
  return is_genuine;
}

void cipher_decrypt(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                    uint8_t *output, size_t length) {
  input = untangle(input, output, length);
  keystream_apply(keystream_of(kernels, state), &state->stream, input, output, length);
}

void cipher_wipe_stack(void) {
  uint8_t frames[3 * LONGEST_BATCH];  // a partial batch, and a kernel's words twice over
  wipe(frames, sizeof frames);
}
