// Carry-less products from integer ones, with no branch or table.
#include "platform.h"

#define KERNEL qmac_portable

typedef struct {
  uint64_t low, high;
} pair;

// With only every fourth bit of each factor, at most eight terms meet in a bit of the product, so
// their carries stay in the three unused bits above it.
ALWAYS_INLINE uint64_t multiply32(uint32_t a, uint32_t b) {
  const uint64_t every_fourth = 0x1111111111111111;
  uint64_t result = 0;
  for (unsigned phase = 0; phase < 4; phase++) {
    uint64_t terms = 0;
    for (unsigned i = 0; i < 4; i++) {
      terms ^= (a & every_fourth << i) * (b & every_fourth << (phase - i) % 4);
    }
    result |= terms & every_fourth << phase;
  }
  return result;
}

static pair multiply64(uint64_t a, uint64_t b) {
  const uint64_t low = multiply32((uint32_t)a, (uint32_t)b);
  const uint64_t high = multiply32((uint32_t)(a >> 32), (uint32_t)(b >> 32));
  const uint64_t middle = multiply32((uint32_t)(a ^ a >> 32), (uint32_t)(b ^ b >> 32)) ^ low ^ high;
  return (pair){low ^ middle << 32, high ^ middle >> 32};
}

ALWAYS_INLINE pair xor_pairs(pair a, pair b) { return (pair){a.low ^ b.low, a.high ^ b.high}; }

#define LOAD(bytes) ((pair){load64(bytes), load64((bytes) + 8)})
#define STORE(bytes, a) (store64(bytes, (a).low), store64((bytes) + 8, (a).high))
#define ZERO ((pair){0, 0})
#define XOR(a, b) xor_pairs(a, b)
#define SHIFT_LEFT(a, n) ((pair){(a).low << (n), (a).high << (n)})
#define SHIFT_RIGHT(a, n) ((pair){(a).low >> (n), (a).high >> (n)})
#define STRADDLE(a, b) ((pair){(a).high, (b).low})
#define MULTIPLY_LOW(a, b) multiply64((a).low, (b).low)
#define MULTIPLY_HIGH(a, b) multiply64((a).high, (b).high)

#include "qsc/qmac/template.h"
