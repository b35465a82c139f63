// CubeHash in WebAssembly's 128-bit vectors.
#include <wasm_simd128.h>

#define KERNEL cubehash_simd128

typedef v128_t vector;

#define LOAD(memory) wasm_v128_load(memory)
#define STORE(memory, a) wasm_v128_store(memory, a)
#define ADD(a, b) wasm_i32x4_add(a, b)
#define XOR(a, b) wasm_v128_xor(a, b)
#define ROTATE(a, n) wasm_v128_or(wasm_i32x4_shl(a, n), wasm_u32x4_shr(a, 32 - (n)))
#define SWAP_PAIRS(a) wasm_i32x4_shuffle(a, a, 2, 3, 0, 1)
#define SWAP_WORDS(a) wasm_i32x4_shuffle(a, a, 1, 0, 3, 2)

#include "cubehash/vector_template.h"
