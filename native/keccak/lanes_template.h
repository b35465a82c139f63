// Keccak-p[1600] on states side by side. A kernel file defines these, then includes this one:
//
//   KERNEL, WIDTH, BREAK_EVEN   the name and fields of the keccak_lanes to define
//   vector                      a type that holds one word of each state
//   LOAD, STORE, BROADCAST, XOR
//   CHI(a, b, c)                a ^ (~b & c)
//   ROTATE(a, n)                left, by a constant from 1 to 63
//   gather1, gather4            transposing loads of one word and of four, unless WIDTH is 1
//
// It may also define XOR3, and THETA and THETA_RHO in place of ROTATE, where it has instructions
// for them.
#include "keccak/kernel.h"

#if WIDTH == 1
ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return BROADCAST(load64(inputs[0] + at));
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  for (size_t w = 0; w < 4; w++) words[w] = gather1(inputs, at + 8 * w);
}
#endif

#ifndef XOR3
#define XOR3(a, b, c) XOR(XOR(a, b), c)
#endif

// `left` and `right` are the parities of the neighbouring columns. The compiler shares the term
// that a column's five words have in common.
#ifndef THETA_RHO
#define THETA(a, left, right) XOR(a, XOR(left, ROTATE(right, 1)))
#define THETA_RHO(a, left, right, n) ROTATE(THETA(a, left, right), n)
#endif

#define PARITY(x) XOR3(XOR3(from[x], from[x + 5], from[x + 10]), from[x + 15], from[x + 20])
#define MOVED(i, n) THETA_RHO(from[i], parity[(i + 4) % 5], parity[(i + 1) % 5], n)

// A macro, to fix the order: with the sources from last to first, the round is 1% to 3% faster.
#define ROW(y, first, second, third, fourth, fifth)                            \
  do {                                                                         \
    const vector b4 = fifth, b3 = fourth, b2 = third, b1 = second, b0 = first; \
    to[5 * y] = CHI(b0, b1, b2);                                               \
    to[5 * y + 1] = CHI(b1, b2, b3);                                           \
    to[5 * y + 2] = CHI(b2, b3, b4);                                           \
    to[5 * y + 3] = CHI(b3, b4, b0);                                           \
    to[5 * y + 4] = CHI(b4, b0, b1);                                           \
  } while (0)

// Pi is the choice of each row's five sources, and rho their rotations.
ALWAYS_INLINE void apply_round(vector *to, const vector *from, uint64_t constant) {
  const vector parity[5] = {PARITY(0), PARITY(1), PARITY(2), PARITY(3), PARITY(4)};
  ROW(0, THETA(from[0], parity[4], parity[1]), MOVED(6, 44), MOVED(12, 43), MOVED(18, 21),
      MOVED(24, 14));
  to[0] = XOR(to[0], BROADCAST(constant));
  ROW(1, MOVED(3, 28), MOVED(9, 20), MOVED(10, 3), MOVED(16, 45), MOVED(22, 61));
  ROW(2, MOVED(1, 1), MOVED(7, 6), MOVED(13, 25), MOVED(19, 8), MOVED(20, 18));
  ROW(3, MOVED(4, 27), MOVED(5, 36), MOVED(11, 10), MOVED(17, 15), MOVED(23, 56));
  ROW(4, MOVED(2, 62), MOVED(8, 55), MOVED(14, 39), MOVED(15, 41), MOVED(21, 2));
}

// Constant indices let the compiler keep the state in registers.
#define EACH_OF_ROW(step, i) step(i) step(i + 1) step(i + 2) step(i + 3) step(i + 4)
#define EACH_WORD(step) \
  EACH_OF_ROW(step, 0)  \
  EACH_OF_ROW(step, 5) EACH_OF_ROW(step, 10) EACH_OF_ROW(step, 15) EACH_OF_ROW(step, 20)
#define EACH_HEAD_WORD(step) EACH_OF_ROW(step, 0) step(5) step(6) step(7)
#define LOAD_WORD(i) even[i] = LOAD(words + (i)*WIDTH);
#define START_WORD(i) even[i] = BROADCAST(start[i]);
#define STORE_WORD(i) STORE(words + (i)*WIDTH, even[i]);

// XORs in those of four words that lie within the rate.
ALWAYS_INLINE void mix_four(vector *state, const keccak_blocks *blocks, size_t block_at,
                            size_t first) {
  const size_t rate = blocks->rate / 8, at = block_at + 8 * first;
  state += first;
  if (first + 4 <= rate) {
    vector input[4];
    gather4(input, blocks->first, at);
    state[0] = XOR(state[0], input[0]);
    state[1] = XOR(state[1], input[1]);
    state[2] = XOR(state[2], input[2]);
    state[3] = XOR(state[3], input[3]);
  } else if (first < rate) {
    state[0] = XOR(state[0], gather1(blocks->first, at));
    if (first + 1 < rate) state[1] = XOR(state[1], gather1(blocks->first, at + 8));
    if (first + 2 < rate) state[2] = XOR(state[2], gather1(blocks->first, at + 16));
  }
}

ALWAYS_INLINE void mix_block(vector *state, const keccak_blocks *blocks, size_t at) {
  mix_four(state, blocks, at, 0);
  mix_four(state, blocks, at, 4);
  mix_four(state, blocks, at, 8);
  mix_four(state, blocks, at, 12);
  mix_four(state, blocks, at, 16);
  mix_four(state, blocks, at, 20);
}

// One loop does it all, so that the state stays in registers from block to block.
static void absorb(uint64_t *words, const keccak_blocks *blocks, const uint64_t *constants,
                   unsigned rounds) {
  vector even[KECCAK_WORDS], odd[KECCAK_WORDS];
  EACH_WORD(LOAD_WORD)
  for (size_t left = blocks->count, at = 0; left > 0; left--, at += blocks->stride) {
    mix_block(even, blocks, at);
    const uint64_t *pair = constants;
    do {
      apply_round(odd, even, pair[0]);
      apply_round(even, odd, pair[1]);
      pair += 2;
    } while (pair < constants + rounds);
  }
  EACH_WORD(STORE_WORD)
}

static void digest(uint64_t *words, const uint64_t *start, const keccak_blocks *block,
                   const uint64_t *constants, unsigned rounds) {
  vector even[KECCAK_WORDS], odd[KECCAK_WORDS];
  EACH_WORD(START_WORD)
  mix_block(even, block, 0);
  for (const uint64_t *pair = constants;; pair += 2) {
    apply_round(odd, even, pair[0]);
    if (pair + 2 >= constants + rounds) break;
    apply_round(even, odd, pair[1]);
  }
  // The compiler drops whatever of this round is not stored.
  apply_round(even, odd, constants[rounds - 1]);
  EACH_HEAD_WORD(STORE_WORD)
}

static void restart(uint64_t *words, const uint64_t *start, const uint64_t *keep) {
  const vector kept = LOAD(keep);
  for (unsigned w = 0; w < KECCAK_WORDS; w++) {
    const vector old = LOAD(words + w * WIDTH);
    STORE(words + w * WIDTH, CHI(old, kept, XOR(old, BROADCAST(start[w]))));
  }
}

const keccak_lanes KERNEL = {WIDTH, BREAK_EVEN, absorb, digest, restart};
