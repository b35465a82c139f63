// Keccak-p[1600] on several states at once. A kernel file defines these, then includes this one:
//
//   KERNEL, WIDTH, BREAK_EVEN   the name and fields of the keccak_lanes to define
//   vector                      a type that holds one word of each state
//   LOAD, STORE, BROADCAST, XOR
//   CHI(a, b, c)                a ^ (~b & c)
//   ROTATE(a, n)                left, by a constant from 1 to 63
//   gather1, gather4            transposing loads of one word and of four
//
// It may also define XOR3, and THETA_RHO in place of ROTATE, where it has instructions for them.
#include "keccak/kernel.h"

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

ALWAYS_INLINE void chi_row(vector *row, vector b0, vector b1, vector b2, vector b3, vector b4) {
  row[0] = CHI(b0, b1, b2);
  row[1] = CHI(b1, b2, b3);
  row[2] = CHI(b2, b3, b4);
  row[3] = CHI(b3, b4, b0);
  row[4] = CHI(b4, b0, b1);
}

// Pi is the choice of each row's five sources, and rho their rotations.
ALWAYS_INLINE void apply_round(vector *to, const vector *from, uint64_t constant) {
  const vector parity[5] = {PARITY(0), PARITY(1), PARITY(2), PARITY(3), PARITY(4)};
  const vector origin = THETA(from[0], parity[4], parity[1]);
  chi_row(to, origin, MOVED(6, 44), MOVED(12, 43), MOVED(18, 21), MOVED(24, 14));
  to[0] = XOR(to[0], BROADCAST(constant));
  chi_row(to + 5, MOVED(3, 28), MOVED(9, 20), MOVED(10, 3), MOVED(16, 45), MOVED(22, 61));
  chi_row(to + 10, MOVED(1, 1), MOVED(7, 6), MOVED(13, 25), MOVED(19, 8), MOVED(20, 18));
  chi_row(to + 15, MOVED(4, 27), MOVED(5, 36), MOVED(11, 10), MOVED(17, 15), MOVED(23, 56));
  chi_row(to + 20, MOVED(2, 62), MOVED(8, 55), MOVED(14, 39), MOVED(15, 41), MOVED(21, 2));
}

// Constant indices let the compiler keep the state in registers.
#define EACH_OF_ROW(step, i) step(i) step(i + 1) step(i + 2) step(i + 3) step(i + 4)
#define EACH_WORD(step) \
  EACH_OF_ROW(step, 0)  \
  EACH_OF_ROW(step, 5) EACH_OF_ROW(step, 10) EACH_OF_ROW(step, 15) EACH_OF_ROW(step, 20)
#define LOAD_WORD(i) even[i] = LOAD(states->words + (i)*WIDTH);
#define STORE_WORD(i) STORE(states->words + (i)*WIDTH, even[i]);

static void permute(keccak_states *states, const uint64_t *constants, unsigned rounds) {
  vector even[KECCAK_WORDS], odd[KECCAK_WORDS];
  EACH_WORD(LOAD_WORD)
  for (unsigned i = 0; i < rounds; i += 2) {
    apply_round(odd, even, constants[i]);
    apply_round(even, odd, constants[i + 1]);
  }
  EACH_WORD(STORE_WORD)
}

ALWAYS_INLINE void mix_word(uint64_t *word, vector input) { STORE(word, XOR(LOAD(word), input)); }

static void mix(keccak_states *states, const uint8_t *const *inputs, size_t offset,
                unsigned words) {
  // A local copy cannot alias the stores below, and so stays in registers.
  const uint8_t *sources[WIDTH];
  for (unsigned lane = 0; lane < WIDTH; lane++) sources[lane] = inputs[lane];
  uint64_t *word = states->words;
  for (; words >= 4; words -= 4, offset += 32, word += 4 * WIDTH) {
    vector input[4];
    gather4(input, sources, offset);
    mix_word(word, input[0]);
    mix_word(word + WIDTH, input[1]);
    mix_word(word + 2 * WIDTH, input[2]);
    mix_word(word + 3 * WIDTH, input[3]);
  }
  for (; words > 0; words--, offset += 8, word += WIDTH) mix_word(word, gather1(sources, offset));
}

static void restart(keccak_states *states, const uint64_t *start, const uint64_t *keep) {
  const vector kept = LOAD(keep);
  for (unsigned w = 0; w < KECCAK_WORDS; w++) {
    const vector old = LOAD(states->words + w * WIDTH);
    STORE(states->words + w * WIDTH, CHI(old, kept, XOR(old, BROADCAST(start[w]))));
  }
}

const keccak_lanes KERNEL = {WIDTH, BREAK_EVEN, permute, mix, restart};
