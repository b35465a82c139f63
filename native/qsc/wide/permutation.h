// QSC's permutation P_n, which runs the first n rounds where Keccak-p runs the last n.
#ifndef SHA3_QSC_WIDE_PERMUTATION_H
#define SHA3_QSC_WIDE_PERMUTATION_H

#include "keccak/kernel.h"

BEGIN_C_API

enum { WIDE_LEAST_ROUNDS = 12, WIDE_MOST_ROUNDS = 48 };

extern const uint64_t wide_round_constants[WIDE_MOST_ROUNDS];

ALWAYS_INLINE bool wide_rounds_are_valid(size_t rounds) {
  return rounds >= WIDE_LEAST_ROUNDS && rounds <= WIDE_MOST_ROUNDS && rounds % 2 == 0;
}

// In all of these, `single` is the back end's, and tells which instructions may be used.
void wide_permute(const keccak_single *single, uint64_t *words, unsigned rounds);

// Mixes in and permutes each block. The rate is a multiple of 8, and `data` needs no alignment.
void wide_absorb_blocks(const keccak_single *single, uint64_t *words, unsigned rounds, size_t rate,
                        const uint8_t *data, size_t count);

// The back end's lanes, or else one lane of scalar code.
const keccak_lanes *wide_lanes(const keccak_kernels *kernels);

// The two builds of scalar_template.h. Every back end with BMI has vector lanes too.
extern const keccak_lanes wide_baseline_lane, wide_bmi_lane;

END_C_API

#endif
