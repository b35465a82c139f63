// What the two AVX-512 kernels share. Include it first.
#include "keccak/source_order.h"

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-coalesce-vars")  // about 4% faster with 32 registers, slower with 16
#endif

#ifdef SHA3_SIMDE  // lets the native tests run the AVX-512 kernels on any processor
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#else
#include <immintrin.h>
#endif
