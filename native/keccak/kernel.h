// The contract between the portable code and the permutations.
#ifndef SHA3_KECCAK_KERNEL_H
#define SHA3_KECCAK_KERNEL_H

#include "platform.h"

BEGIN_C_API

enum { KECCAK_WORDS = 25, KECCAK_BYTES = 200, KECCAK_ROUNDS = 24, KECCAK_MAX_LANES = 8 };
enum { KECCAK_HEAD_BYTES = 64 };

extern const uint64_t keccak_round_constants[KECCAK_ROUNDS];

// Keccak-p[1600, n] runs the last n rounds.
ALWAYS_INLINE const uint64_t *keccak_last_constants(unsigned rounds) {
  return keccak_round_constants + (KECCAK_ROUNDS - rounds);
}

// Independent states side by side: word w of lane l is words[w * width + l].
typedef struct {
  ALIGNED(64) uint64_t words[KECCAK_WORDS * KECCAK_MAX_LANES];
} keccak_states;

// The same number of blocks for each lane. They need no alignment.
typedef struct {
  const uint8_t *const *first;  // by lane
  size_t count;
  size_t rate;    // a multiple of 8 below KECCAK_BYTES
  size_t stride;  // from a block to the same lane's next
} keccak_blocks;

// Stands for a permutation with no input.
extern const keccak_blocks keccak_empty_block;

// Several states at a time: an instance of lanes_template.h.
typedef struct {
  unsigned width;  // up to KECCAK_MAX_LANES, and not always a power of two
  // With fewer busy lanes than this, the single-state permutation is faster.
  unsigned break_even;
  // XORs in each block, and follows it with one or more pairs of rounds, a constant for each round.
  void (*absorb)(uint64_t *words, const keccak_blocks *blocks, const uint64_t *constants,
                 unsigned rounds);
  // The same for one block, on a copy of `start` in each lane. It gives only the first
  // KECCAK_HEAD_BYTES, and so leaves out half of the last round.
  void (*digest)(uint64_t *words, const uint64_t *start, const keccak_blocks *block,
                 const uint64_t *constants, unsigned rounds);
  // Sets lane l to `start` where keep[l] is zero, and leaves it where keep[l] is all ones.
  void (*restart)(uint64_t *words, const uint64_t *start, const uint64_t *keep);
} keccak_lanes;

// Keccak-p[1600] on one state.
typedef struct {
  void (*permute)(uint64_t *words, unsigned rounds);
  // As for the lanes, with the blocks back to back.
  void (*absorb)(uint64_t *words, const uint8_t *data, size_t blocks, size_t rate, unsigned rounds);
  // The same kernel as one lane, which takes any round constants. NULL for XKCP.
  const keccak_lanes *lane;
} keccak_single;

typedef struct {
  const keccak_single *single;
  const keccak_lanes *lanes;  // NULL where there is no vector unit to use
} keccak_kernels;

extern const keccak_single keccak_baseline, keccak_bmi, keccak_avx512_single;
extern const keccak_single keccak_neon_sha3_single;
extern const keccak_lanes keccak_avx2, keccak_avx512, keccak_neon, keccak_neon_sha3;
extern const keccak_lanes keccak_neon_scalar, keccak_neon_sha3_scalar;

ALWAYS_INLINE void keccak_permute_lanes(const keccak_lanes *lanes, uint64_t *words,
                                        const uint64_t *constants, unsigned rounds) {
  lanes->absorb(words, &keccak_empty_block, constants, rounds);
}

ALWAYS_INLINE void keccak_set_lane(uint64_t *states, unsigned width, unsigned lane,
                                   const uint64_t *state) {
  for (unsigned w = 0; w < KECCAK_WORDS; w++) states[w * width + lane] = state[w];
}

// Copies out the first `length` bytes of a lane's state.
ALWAYS_INLINE void keccak_read_lane(const uint64_t *states, unsigned width, unsigned lane,
                                    uint8_t *output, size_t length) {
  const uint64_t *words = states + lane;
  size_t i = 0;
  for (; i + 8 <= length; i += 8) store64(output + i, words[i / 8 * width]);
  for (; i < length; i++) output[i] = (uint8_t)(words[i / 8 * width] >> (i % 8 * 8));
}

END_C_API

#endif
