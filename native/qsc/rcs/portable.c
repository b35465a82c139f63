// Bitsliced, so that no table is indexed by a secret. A block is eight planes: bit 8j + c of plane
// b is bit b of the byte in row j and column c.
#include "qsc/cipher/keystream.h"
#include "qsc/rcs/sbox.h"

// Compilers turn the loop over the blocks into the 128-bit vectors that the baseline has.
enum { PLANES = 8, BLOCKS = 4 };

// Turns a block's columns into its planes, and back.
ALWAYS_INLINE void transpose(uint32_t *words) {
  static const uint32_t masks[] = {0x55555555, 0x33333333, 0x0f0f0f0f};
  for (unsigned level = 0; level < 3; level++) {
    const unsigned distance = 1u << level;
    for (unsigned i = 0; i < PLANES; i++) {
      if (i & distance) continue;
      const uint32_t change = (words[i] >> distance ^ words[i + distance]) & masks[level];
      words[i] ^= change << distance;
      words[i + distance] ^= change;
    }
  }
}

// Rotates the four bytes right by 0, 1, 3 and 4 bits.
ALWAYS_INLINE uint32_t shift_rows(uint32_t plane) {
  return (plane & 0x000000ff) | (plane >> 1 & 0x00007f00) | (plane << 7 & 0x00008000) |
         (plane >> 3 & 0x001f0000) | (plane << 5 & 0x00e00000) | (plane >> 4 & 0x0f000000) |
         (plane << 4 & 0xf0000000);
}

ALWAYS_INLINE uint32_t rotate_rows(uint32_t plane, unsigned rows) {
  return plane >> 8 * rows | plane << (32 - 8 * rows);
}

ALWAYS_INLINE void mix_columns(uint32_t *planes) {
  const uint32_t overflow = planes[7] ^ rotate_rows(planes[7], 1);
  uint32_t below = 0;
  for (unsigned b = 0; b < PLANES; b++) {
    const uint32_t next = rotate_rows(planes[b], 1), pair = planes[b] ^ next;
    const uint32_t doubled = below ^ (0x1b >> b & 1 ? overflow : 0);  // modulo AES's polynomial
    planes[b] = doubled ^ next ^ rotate_rows(pair, 2);
    below = pair;
  }
}

ALWAYS_INLINE void apply_round(uint32_t state[PLANES][BLOCKS], const uint8_t *round_key,
                               bool is_last) {
  uint32_t key[PLANES];
  memcpy(key, round_key, sizeof key);
  for (unsigned block = 0; block < BLOCKS; block++) {
    uint32_t planes[PLANES];
    for (unsigned b = 0; b < PLANES; b++) planes[b] = state[b][block];
    substitute_planes(planes);
    for (unsigned b = 0; b < PLANES; b++) planes[b] = shift_rows(planes[b]);
    if (!is_last) mix_columns(planes);
    for (unsigned b = 0; b < PLANES; b++) state[b][block] = planes[b] ^ key[b];
  }
}

static void apply(const keystream *stream, const uint8_t *input, uint8_t *output) {
  uint32_t state[PLANES][BLOCKS], words[PLANES];
  for (unsigned block = 0; block < BLOCKS; block++) {
    uint64_t counter[COUNTER_WORDS];
    counter_add(counter, stream->counter, block);
    memcpy(words, counter, RCS_BLOCK);
    transpose(words);
    xor_bytes((uint8_t *)words, stream->key.round_keys[0], RCS_BLOCK);
    for (unsigned b = 0; b < PLANES; b++) state[b][block] = words[b];
  }
  for (unsigned round = 1; round < stream->rounds; round++) {
    apply_round(state, stream->key.round_keys[round], false);
  }
  apply_round(state, stream->key.round_keys[stream->rounds], true);
  for (unsigned block = 0; block < BLOCKS; block++) {
    for (unsigned b = 0; b < PLANES; b++) words[b] = state[b][block];
    transpose(words);
    xor_bytes((uint8_t *)words, input + block * RCS_BLOCK, RCS_BLOCK);
    memcpy(output + block * RCS_BLOCK, words, RCS_BLOCK);
  }
  wipe(state, sizeof state);
}

static void prepare(keystream *stream) {
  uint32_t words[PLANES];
  for (unsigned round = 0; round <= stream->rounds; round++) {
    memcpy(words, stream->key.round_keys[round], RCS_BLOCK);
    transpose(words);
    memcpy(stream->key.round_keys[round], words, RCS_BLOCK);
  }
  wipe(words, sizeof words);
}

const keystream_kernel rcs_portable = {.block_length = RCS_BLOCK,
                                       .batch_length = BLOCKS * RCS_BLOCK,
                                       .apply = apply,
                                       .prepare = prepare};
