// What differs between compilers and processors.
#ifndef SHA3_PLATFORM_H
#define SHA3_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "sha3-native supports little-endian processors only"
#endif

#if defined(__x86_64__) || defined(_M_X64)
#define PLATFORM_X64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define PLATFORM_ARM64 1
#endif

// Helpers in headers are static, so that the linker can never substitute a copy that was compiled
// for a wider instruction set.
#if defined(_MSC_VER) && !defined(__clang__)
#define ALWAYS_INLINE static __forceinline
#define NEVER_INLINE __declspec(noinline)
#define ALIGNED(bytes) __declspec(align(bytes))
#else
#define ALWAYS_INLINE static inline __attribute__((always_inline, unused))
#define NEVER_INLINE __attribute__((noinline))
#define ALIGNED(bytes) __attribute__((aligned(bytes)))
#endif

#ifdef __cplusplus
#define BEGIN_C_API extern "C" {
#define END_C_API }
#else
#define BEGIN_C_API
#define END_C_API
#endif

ALWAYS_INLINE uint64_t load64(const uint8_t *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

ALWAYS_INLINE void store64(uint8_t *bytes, uint64_t word) { memcpy(bytes, &word, sizeof word); }

ALWAYS_INLINE size_t min_size(size_t a, size_t b) { return a < b ? a : b; }

ALWAYS_INLINE void xor_bytes(uint8_t *target, const uint8_t *source, size_t length) {
  size_t i = 0;
  for (; i + 8 <= length; i += 8) store64(target + i, load64(target + i) ^ load64(source + i));
  for (; i < length; i++) target[i] ^= source[i];
}

// For copies of up to a block. GCC expands a memcpy whose length it knows to be small into string
// instructions, which take longer to start than the library takes to finish.
ALWAYS_INLINE void copy_bytes(void *target, const void *source, size_t length) {
#if defined(__wasm__)
  memcpy(target, source, length);
#else
  void *(*volatile const copy)(void *, const void *, size_t) = memcpy;
  copy(target, source, length);
#endif
}

// Zeroes memory that is about to die, which a plain memset may be optimized not to do.
ALWAYS_INLINE void wipe(void *memory, size_t length) {
#if defined(__wasm__)
  memset(memory, 0, length);
  __asm__ volatile("" : : "r"(memory) : "memory");
#else
#if defined(__GNUC__)
  if (__builtin_constant_p(length) && length <= 64) {
    memset(memory, 0, length);
    __asm__ volatile("" : : "r"(memory) : "memory");
    return;
  }
#endif
  void *(*volatile const set)(void *, int, size_t) = memset;
  set(memory, 0, length);
#endif
}

// Takes a time that depends on the length alone.
ALWAYS_INLINE bool equal_bytes(const uint8_t *a, const uint8_t *b, size_t length) {
  volatile uint8_t difference = 0;
  for (size_t i = 0; i < length; i++) difference = (uint8_t)(difference | (a[i] ^ b[i]));
  return difference == 0;
}

#endif
