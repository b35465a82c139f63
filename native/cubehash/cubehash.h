// CubeHash i+r/b+f-h.
#ifndef SHA3_CUBEHASH_H
#define SHA3_CUBEHASH_H

#include "platform.h"

BEGIN_C_API

enum {
  CUBEHASH_KIND = 2,
  CUBEHASH_WORDS = 32,
  CUBEHASH_BYTES = 128,
  CUBEHASH_MAX_DIGEST = 64,
  CUBEHASH_MAX_ROUNDS = 1024,
  CUBEHASH_MAX_OUTER_ROUNDS = 10 * CUBEHASH_MAX_ROUNDS,
  CUBEHASH_FAST_BLOCK = 32,
};

typedef struct {
  void (*rounds)(uint32_t *words, unsigned rounds);
  // Absorbs blocks of CUBEHASH_FAST_BLOCK bytes without the state leaving its registers.
  void (*absorb)(uint32_t *words, const uint8_t *data, size_t blocks, unsigned rounds);
} cubehash_kernel;

extern const cubehash_kernel cubehash_portable, cubehash_sse2, cubehash_avx2, cubehash_avx512,
    cubehash_neon;

// JavaScript owns these bytes: lib/core/state-engine.ts has the same offsets.
typedef struct {
  uint8_t kind;
  uint8_t block_size;
  uint8_t position;
  uint8_t last_bits;  // 0 to 7 bits that end the message, in the high end of last_byte
  uint8_t last_byte;
  uint8_t digest_length;
  uint16_t rounds;
  uint16_t init_rounds;
  uint16_t final_rounds;
  uint8_t unused[12];
  uint32_t words[CUBEHASH_WORDS];
} cubehash;

// Whether the functions below can safely use a state that came from outside.
bool cubehash_is_valid(const cubehash *state);

// Derives the initial words from the parameters.
void cubehash_start(const cubehash_kernel *kernel, cubehash *state);

void cubehash_absorb(const cubehash_kernel *kernel, cubehash *state, const uint8_t *data,
                     size_t length);

// Writes digest_length bytes, and uses the state up.
void cubehash_finish(const cubehash_kernel *kernel, cubehash *state, uint8_t *digest);

END_C_API

#endif
