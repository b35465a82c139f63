// Two states in WebAssembly's 128-bit vectors.
#include <wasm_simd128.h>

#include "platform.h"

#define KERNEL keccak_simd128
#define WIDTH 2
#define BREAK_EVEN 2

typedef v128_t vector;

#define LOAD(words) wasm_v128_load(words)
#define STORE(words, a) wasm_v128_store(words, a)
#define BROADCAST(word) wasm_u64x2_splat(word)
#define XOR(a, b) wasm_v128_xor(a, b)
#define CHI(a, b, c) XOR(a, wasm_v128_andnot(c, b))
#define ROTATE(a, n) wasm_v128_or(wasm_i64x2_shl(a, n), wasm_u64x2_shr(a, 64 - (n)))

ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return wasm_i64x2_shuffle(wasm_v128_load64_zero(inputs[0] + at),
                            wasm_v128_load64_zero(inputs[1] + at), 0, 2);
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  for (size_t w = 0; w < 4; w += 2) {
    const vector first = LOAD(inputs[0] + at + 8 * w), second = LOAD(inputs[1] + at + 8 * w);
    words[w] = wasm_i64x2_shuffle(first, second, 0, 2);
    words[w + 1] = wasm_i64x2_shuffle(first, second, 1, 3);
  }
}

#include "keccak/lanes_template.h"
