// The contract between the portable code and the permutations.
#ifndef SHA3_KECCAK_KERNEL_H
#define SHA3_KECCAK_KERNEL_H

#include "platform.h"

BEGIN_C_API

enum { KECCAK_WORDS = 25, KECCAK_BYTES = 200, KECCAK_ROUNDS = 24, KECCAK_MAX_LANES = 8 };

extern const uint64_t keccak_round_constants[KECCAK_ROUNDS];

// Keccak-p[1600, n] runs the last n rounds.
ALWAYS_INLINE const uint64_t *keccak_last_constants(unsigned rounds) {
  return keccak_round_constants + (KECCAK_ROUNDS - rounds);
}

// One state at a time: a build of XKCP.
typedef struct {
  void (*permute)(void *state, unsigned rounds);
  void (*permute24)(void *state);
  // Absorb the whole blocks of `data`, which must be aligned to 8, and return the bytes taken.
  size_t (*absorb24)(void *state, unsigned rate_words, const uint8_t *data, size_t length);
  size_t (*absorb12)(void *state, unsigned rate_words, const uint8_t *data, size_t length);
} keccak_single;

// Independent states side by side: word w of lane l is words[w * width + l].
typedef struct {
  ALIGNED(64) uint64_t words[KECCAK_WORDS * KECCAK_MAX_LANES];
} keccak_states;

// Several states at a time: an instance of lanes_template.h.
typedef struct {
  unsigned width;
  // With fewer busy lanes than this, the single-state permutation is faster.
  unsigned break_even;
  // Applies an even number of rounds, one for each constant.
  void (*permute)(keccak_states *states, const uint64_t *constants, unsigned rounds);
  // XORs `words` words from inputs[l] + offset into lane l. Inputs need no alignment.
  void (*mix)(keccak_states *states, const uint8_t *const *inputs, size_t offset, unsigned words);
  // Sets lane l to `start` where keep[l] is zero, and leaves it where keep[l] is all ones.
  void (*restart)(keccak_states *states, const uint64_t *start, const uint64_t *keep);
} keccak_lanes;

typedef struct {
  const keccak_single *single;
  const keccak_lanes *lanes;  // NULL where there is no vector unit to use
} keccak_kernels;

extern const keccak_single keccak_baseline, keccak_bmi;
extern const keccak_lanes keccak_avx2, keccak_avx512, keccak_neon, keccak_neon_sha3;

ALWAYS_INLINE void keccak_permute(const keccak_single *single, uint64_t *state, unsigned rounds) {
  if (rounds == KECCAK_ROUNDS) {
    single->permute24(state);
  } else {
    single->permute(state, rounds);
  }
}

ALWAYS_INLINE void keccak_set_lane(keccak_states *states, unsigned width, unsigned lane,
                                   const uint64_t *state) {
  for (unsigned w = 0; w < KECCAK_WORDS; w++) states->words[w * width + lane] = state[w];
}

// Copies out the first `length` bytes of a lane's state.
ALWAYS_INLINE void keccak_read_lane(const keccak_states *states, unsigned width, unsigned lane,
                                    uint8_t *output, size_t length) {
  const uint64_t *words = states->words + lane;
  size_t i = 0;
  for (; i + 8 <= length; i += 8) store64(output + i, words[i / 8 * width]);
  for (; i < length; i++) output[i] = (uint8_t)(words[i / 8 * width] >> (i % 8 * 8));
}

END_C_API

#endif
