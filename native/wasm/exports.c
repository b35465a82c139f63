// The WebAssembly module's functions. Each only unpacks its arguments, which are addresses in
// `window` and lengths, and calls api.h. lib/wasm/kernels.ts fills the window and empties it.
#include "api.h"

#define EXPORT(name) __attribute__((export_name(name)))

extern const keccak_single keccak_wasm_single;
extern const keccak_lanes keccak_simd128;
extern const cubehash_kernel cubehash_simd128;

static const backend kernels = {
    .name = "wasm",
    .keccak = {&keccak_wasm_single, &keccak_simd128},
    .cubehash = &cubehash_simd128,
};

// All the memory that JavaScript touches. lib/wasm/module.ts has the same sizes.
static struct {
  ALIGNED(16) uint8_t input[128 << 10];
  uint8_t output[32 << 10];
  double offsets[1024 + 2];
  uint8_t states[2][SHA3_STATE_BYTES];
  sha3_frame frame;
} window;

ALWAYS_INLINE sha3_span state(size_t index) {
  return (sha3_span){window.states[index], SHA3_STATE_BYTES};
}
ALWAYS_INLINE sha3_span input(size_t length) { return (sha3_span){window.input, length}; }
ALWAYS_INLINE sha3_span output(size_t length) { return (sha3_span){window.output, length}; }

// The window's address, or 0 if the kernels give wrong answers on this engine.
EXPORT("start") void *start(void) { return backend_passes_self_test(&kernels) ? &window : NULL; }

EXPORT("absorb") sha3_problem absorb(size_t length) {
  return sha3_absorb(&kernels, state(0), input(length));
}

// Each state's input is in its own half.
EXPORT("absorbPair") sha3_problem absorb_pair(size_t first, size_t second) {
  const sha3_span states[] = {state(0), state(1)};
  const sha3_span inputs[] = {input(first), {window.input + sizeof window.input / 2, second}};
  return sha3_absorb_many(&kernels, states, inputs, 2);
}

EXPORT("hash") sha3_problem hash(size_t ending_length, size_t output_length) {
  return sha3_hash(&kernels, state(0), input(ending_length), output(output_length));
}

EXPORT("hashFrame") sha3_problem hash_frame(void) {
  return sha3_hash_frame(&kernels, &window.frame, NULL);
}

// A `size` of 0 says to go by the offsets.
EXPORT("hashMany")
sha3_problem hash_many(size_t length, size_t count, size_t size, size_t digest_length) {
  const sha3_batch batch = {
      .start = state(0),
      .data = input(length),
      .offsets = size == 0 ? window.offsets : NULL,
      .offset_count = count + 1,
      .size = size,
      .output = output(count * digest_length),
      .digest_length = digest_length,
  };
  return sha3_hash_many(&kernels, &batch, 0, 1);
}

EXPORT("squeeze") sha3_problem squeeze(size_t length) {
  return sha3_squeeze(&kernels, state(0), output(length));
}

EXPORT("startCubeHash") sha3_problem start_cubehash(void) {
  return sha3_start_cubehash(&kernels, state(0));
}

EXPORT("permute") sha3_problem permute(size_t rounds) {
  return sha3_permute(&kernels, input(KECCAK_BYTES), rounds);
}

EXPORT("equal") bool equal(size_t length) { return sha3_equal(input(length), output(length)); }

EXPORT("wipe") void wipe_window(size_t input_length, size_t output_length) {
  memset(window.input, 0, input_length);
  memset(window.output, 0, output_length);
  memset(window.states, 0, sizeof window.states);
}
