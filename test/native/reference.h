// Plain implementations to compare with. They follow the specifications and share no code with the
// library: even the round constants and rotations are derived here.
#ifndef SHA3_TEST_REFERENCE_H
#define SHA3_TEST_REFERENCE_H

#include <stdio.h>
#include <stdlib.h>

#include "keccak/sponge.h"

#define CHECK(condition)                                                       \
  do {                                                                         \
    if (!(condition)) {                                                        \
      fprintf(stderr, "%s:%d: %s is false\n", __FILE__, __LINE__, #condition); \
      abort();                                                                 \
    }                                                                          \
  } while (0)

ALWAYS_INLINE uint64_t rotate_left(uint64_t word, unsigned n) {
  return word << n % 64 | word >> (64 - n % 64) % 64;
}

static inline void reference_round(uint64_t a[25], uint64_t constant) {
  uint64_t parity[5] = {0}, b[25];
  for (int i = 0; i < 25; i++) parity[i % 5] ^= a[i];
  for (int i = 0; i < 25; i++) a[i] ^= parity[(i + 4) % 5] ^ rotate_left(parity[(i + 1) % 5], 1);
  b[0] = a[0];
  for (unsigned t = 0, x = 1, y = 0; t < 24; t++) {
    const unsigned next_y = (2 * x + 3 * y) % 5;
    b[y + 5 * next_y] = rotate_left(a[x + 5 * y], (t + 1) * (t + 2) / 2);
    x = y;
    y = next_y;
  }
  for (int i = 0; i < 25; i++)
    a[i] = b[i] ^ (~b[i - i % 5 + (i + 1) % 5] & b[i - i % 5 + (i + 2) % 5]);
  a[0] ^= constant;
}

static inline void reference_permute(uint64_t a[25], unsigned rounds) {
  static uint64_t constants[24];
  for (unsigned bit = 0, lfsr = 1, end = constants[0] ? 0 : 7 * 24; bit < end; bit++) {
    constants[bit / 7] |= (uint64_t)(lfsr & 1) << ((1 << bit % 7) - 1);
    lfsr = (lfsr << 1 ^ (lfsr >> 7) * 0x71) & 0xff;
  }
  for (unsigned round = 24 - rounds; round < 24; round++) reference_round(a, constants[round]);
}

typedef struct {
  uint64_t words[25];
  unsigned bit, rate, rounds;
} bit_sponge;

static inline void absorb_bits(bit_sponge *s, unsigned value, unsigned count) {
  for (unsigned i = 0; i < count; i++) {
    s->words[s->bit / 64] ^= (uint64_t)(value >> i & 1) << s->bit % 64;
    if (++s->bit < 8 * s->rate) continue;
    reference_permute(s->words, s->rounds);
    s->bit = 0;
  }
}

// Hashes a message bit by bit, with the parameters and ending of `shape`, from a zero state.
static inline void reference_hash(const sponge *shape, const uint8_t *data, size_t length,
                                  uint8_t *output, size_t output_length) {
  bit_sponge s = {{0}, 0, shape->rate, shape->rounds};
  for (size_t i = 0; i < length; i++) absorb_bits(&s, data[i], 8);
  absorb_bits(&s, shape->last_byte, shape->last_bits);
  for (unsigned i = 0; i < shape->trailer_length; i++) absorb_bits(&s, shape->trailer[i], 8);
  for (unsigned suffix = shape->suffix; suffix != 0; suffix >>= 1) absorb_bits(&s, suffix, 1);
  s.bit = 8 * s.rate - 1;
  absorb_bits(&s, 1, 1);
  for (size_t i = 0; i < output_length; i++) {
    if (i > 0 && i % s.rate == 0) reference_permute(s.words, s.rounds);
    output[i] = (uint8_t)(s.words[i % s.rate / 8] >> i % s.rate % 8 * 8);
  }
}

#endif
