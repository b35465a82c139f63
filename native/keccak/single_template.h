// Makes a single-state kernel of the round template. Define what lanes_template.h asks for, with a
// WIDTH of 1, and also:
//
//   SINGLE                the name of the keccak_single to define
//   PERMUTE_ODD_ROUNDS    a permutation for the counts of rounds that do not come in pairs
#include "keccak/lanes_template.h"

static void permute(uint64_t *words, unsigned rounds) {
  if (rounds % 2 == 0 && rounds > 0) {
    keccak_permute_lanes(&KERNEL, words, keccak_last_constants(rounds), rounds);
  } else {
    PERMUTE_ODD_ROUNDS(words, rounds);
  }
}

static void absorb_single(uint64_t *words, const uint8_t *data, size_t count, size_t rate,
                          unsigned rounds) {
  const keccak_blocks blocks = {&data, count, rate, rate};
  absorb(words, &blocks, keccak_last_constants(rounds), rounds);
}

const keccak_single SINGLE = {permute, absorb_single, &KERNEL};
