#include "qsc/wide/permutation.h"

// The shift register of FIPS 202, section 3.2.5, run for twice as long.
const uint64_t wide_round_constants[WIDE_MOST_ROUNDS] = {
    0x0000000000000001, 0x0000000000008082, 0x800000000000808a, 0x8000000080008000,
    0x000000000000808b, 0x0000000080000001, 0x8000000080008081, 0x8000000000008009,
    0x000000000000008a, 0x0000000000000088, 0x0000000080008009, 0x000000008000000a,
    0x000000008000808b, 0x800000000000008b, 0x8000000000008089, 0x8000000000008003,
    0x8000000000008002, 0x8000000000000080, 0x000000000000800a, 0x800000008000000a,
    0x8000000080008081, 0x8000000000008080, 0x0000000080000001, 0x8000000080008008,
    0x8000000080008082, 0x800000008000800a, 0x8000000000000003, 0x8000000080000009,
    0x8000000000008082, 0x0000000000008009, 0x8000000000000080, 0x0000000000008083,
    0x8000000000000081, 0x0000000000000001, 0x000000000000800b, 0x8000000080008001,
    0x0000000000000080, 0x8000000000008000, 0x8000000080008001, 0x0000000000000009,
    0x800000008000808b, 0x0000000000000081, 0x8000000000000082, 0x000000008000008b,
    0x8000000080008009, 0x8000000080000000, 0x0000000080000080, 0x0000000080008003,
};

static const keccak_lanes *one_lane(const keccak_single *single) {
  if (single->lane != NULL) return single->lane;
#ifdef PLATFORM_X64
  if (single == &keccak_bmi) return &wide_bmi_lane;
#endif
  return &wide_baseline_lane;
}

void wide_permute(const keccak_single *single, uint64_t *words, unsigned rounds) {
  if (rounds == KECCAK_ROUNDS) {
    single->permute(words, rounds);
  } else {
    keccak_permute_lanes(one_lane(single), words, wide_round_constants, rounds);
  }
}

void wide_absorb_blocks(const keccak_single *single, uint64_t *words, unsigned rounds, size_t rate,
                        const uint8_t *data, size_t count) {
  if (rounds == KECCAK_ROUNDS) {
    single->absorb(words, data, count, rate, rounds);
  } else {
    const keccak_blocks blocks = {&data, count, rate, rate};
    one_lane(single)->absorb(words, &blocks, wide_round_constants, rounds);
  }
}

const keccak_lanes *wide_lanes(const keccak_kernels *kernels) {
  return kernels->lanes != NULL ? kernels->lanes : &wide_baseline_lane;
}
