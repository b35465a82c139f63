// QMAC's product. A kernel file defines these, then includes this one:
//
//   KERNEL                       the name of the qmac_kernel to define
//   pair                         a type that holds two 64-bit words
//   LOAD, STORE, ZERO, XOR
//   SHIFT_LEFT, SHIFT_RIGHT      each word by a constant
//   STRADDLE(a, b)               the high word of a, then the low word of b
//   MULTIPLY_LOW, MULTIPLY_HIGH  the carry-less product of the low words, or of the high words
#include "qsc/qmac/qmac.h"

enum { TAP = 19 };  // the modulus is x^256 + x^19 + 1

// A 256-bit operand's halves, and their sum for Karatsuba's method.
typedef struct {
  pair low, high, both;
} operand;

ALWAYS_INLINE operand operand_of(pair low, pair high) {
  return (operand){low, high, XOR(low, high)};
}

// Puts the sum of each half's two words in its low word.
ALWAYS_INLINE operand word_sums(operand a) {
  return operand_of(XOR(a.low, STRADDLE(a.low, a.low)), XOR(a.high, STRADDLE(a.high, a.high)));
}

// The coefficients of 1, x^128 and x^256 in the product of one word from each half.
#define PRODUCT(multiply, a, b) \
  karatsuba(multiply(a.low, b.low), multiply(a.both, b.both), multiply(a.high, b.high))

typedef struct {
  pair at0, at128, at256;
} product;

ALWAYS_INLINE product karatsuba(pair low, pair both, pair high) {
  return (product){low, XOR(XOR(low, high), both), high};
}

static void absorb(qmac *state, const uint8_t *data, size_t blocks) {
  const operand key = operand_of(LOAD(state->multiplier), LOAD(state->multiplier + 16));
  const operand key_sums = word_sums(key);
  pair low = LOAD(state->sum), high = LOAD(state->sum + 16);
  for (; blocks > 0; blocks--, data += QMAC_BLOCK) {
    const operand text = operand_of(XOR(low, LOAD(data)), XOR(high, LOAD(data + 16)));
    const operand text_sums = word_sums(text);
    // These stand at x^128, 1 and x^64. QSC leaves out Karatsuba's correction of the third. That
    // must stay so: the modulus is reducible, and a true product could be forged for one key in
    // eight.
    const product highs = PRODUCT(MULTIPLY_HIGH, text, key);
    const product lows = PRODUCT(MULTIPLY_LOW, text, key);
    const product sums = PRODUCT(MULTIPLY_LOW, text_sums, key_sums);
    const pair at0 = XOR(lows.at0, STRADDLE(ZERO, sums.at0));
    const pair at128 = XOR(XOR(lows.at128, highs.at0), STRADDLE(sums.at0, sums.at128));
    const pair at256 = XOR(XOR(lows.at256, highs.at128), STRADDLE(sums.at128, sums.at256));
    const pair at384 = XOR(highs.at256, STRADDLE(sums.at256, ZERO));

    // The top bits pass x^256 again when they are shifted, so they are folded in beforehand.
    const pair carry384 = SHIFT_RIGHT(highs.at256, 64 - TAP);
    const pair folded = XOR(at256, STRADDLE(carry384, ZERO));
    const pair carry256 = SHIFT_RIGHT(at256, 64 - TAP);
    low = XOR(XOR(XOR(at0, folded), SHIFT_LEFT(folded, TAP)), STRADDLE(ZERO, carry256));
    high = XOR(XOR(XOR(at128, at384), SHIFT_LEFT(at384, TAP)),
               STRADDLE(carry256, SHIFT_RIGHT(at384, 64 - TAP)));
  }
  STORE(state->sum, low);
  STORE(state->sum + 16, high);
}

const qmac_kernel KERNEL = {absorb};
