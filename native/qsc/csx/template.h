// CSX's block function on several blocks at once. A kernel file defines these, then includes this:
//
//   KERNEL, WIDTH            the name of the keystream_kernel to define, and its blocks in a batch
//   NARROW, NARROW_BLOCKS    a kernel that is faster for up to that many blocks
//   vector                   a type that holds one word of each block
//   LOAD, BROADCAST, ADD
//   XOR_ROTATE(a, b, n)      a ^ b, rotated left by a constant
//   xor_blocks               XORs the input with the transposed words
#include "qsc/cipher/keystream.h"

enum { DOUBLE_ROUNDS = 20 };

#define MIX(sum, addend, rotated, n) \
  x[sum] = ADD(x[sum], x[addend]);   \
  x[rotated] = XOR_ROTATE(x[rotated], x[sum], n);

// The four quarter rounds of a round advance in step, so that their latencies overlap.
#define COLUMNS(sum, addend, rotated, n0, n1, n2, n3) \
  MIX(sum, addend, rotated, n0)                       \
  MIX(sum + 1, addend + 1, rotated + 1, n1)           \
  MIX(sum + 2, addend + 2, rotated + 2, n2)           \
  MIX(sum + 3, addend + 3, rotated + 3, n3)

// Diagonal i takes its word of row r from column i + r.
#define SKEWED(row, i) ((row) + ((i) + (row) / 4) % 4)
#define DIAGONAL(i, sum, addend, rotated, n) \
  MIX(SKEWED(sum, i), SKEWED(addend, i), SKEWED(rotated, i), n)
#define DIAGONALS(sum, addend, rotated, n0, n1, n2, n3) \
  DIAGONAL(0, sum, addend, rotated, n0)                 \
  DIAGONAL(1, sum, addend, rotated, n1)                 \
  DIAGONAL(2, sum, addend, rotated, n2)                 \
  DIAGONAL(3, sum, addend, rotated, n3)

ALWAYS_INLINE void double_round(vector *x) {
  enum { A = 0, B = 4, C = 8, D = 12 };  // the first word of each row
  COLUMNS(A, B, D, 38, 33, 16, 4);
  COLUMNS(C, D, B, 19, 4, 34, 53);
  COLUMNS(A, B, D, 10, 51, 56, 42);
  COLUMNS(C, D, B, 55, 13, 51, 41);
  DIAGONALS(A, B, D, 34, 23, 31, 12);
  DIAGONALS(C, D, B, 41, 31, 44, 47);
  DIAGONALS(A, B, D, 59, 37, 47, 44);
  DIAGONALS(C, D, B, 17, 20, 46, 30);
}

// Constant indices let the compiler keep the words in registers.
#define EACH_OF_ROW(step, i) step(i) step(i + 1) step(i + 2) step(i + 3)
#define EACH_WORD(step) \
  EACH_OF_ROW(step, 0) EACH_OF_ROW(step, 4) EACH_OF_ROW(step, 8) EACH_OF_ROW(step, 12)
#define INPUT_WORD(i)                       \
  ((i) == CSX_COUNTER_AT       ? LOAD(low)  \
   : (i) == CSX_COUNTER_AT + 1 ? LOAD(high) \
                               : BROADCAST(stream->key.input[i]))
#define START_WORD(i) x[i] = INPUT_WORD(i);
#define FINISH_WORD(i) words[i] = ADD(x[i], INPUT_WORD(i));

static void apply(const keystream *stream, const uint8_t *input, uint8_t *output) {
  uint64_t low[WIDTH], high[WIDTH];
  for (unsigned block = 0; block < WIDTH; block++) {
    low[block] = stream->counter[0] + block;
    high[block] = stream->counter[1] + (low[block] < block);
  }
  vector x[CSX_WORDS], words[CSX_WORDS];
  EACH_WORD(START_WORD)
  for (unsigned i = 0; i < DOUBLE_ROUNDS; i++) double_round(x);
  EACH_WORD(FINISH_WORD)
  xor_blocks(words, input, output);
}

const keystream_kernel KERNEL = {.block_length = CSX_BLOCK,
                                 .batch_length = WIDTH * CSX_BLOCK,
                                 .apply = apply,
                                 .narrow = NARROW,
                                 .narrow_limit = NARROW_BLOCKS * CSX_BLOCK};
