// The XKCP builds of deps/xkcp, behind our kernel contract.
#include "keccak/kernel.h"

#define XKCP_BUILD(kernel, prefix)                                                    \
  void prefix##Permute_Nrounds(void *, unsigned);                                     \
  void prefix##Permute_24rounds(void *);                                              \
  size_t prefix##24rounds_FastLoop_Absorb(void *, unsigned, const uint8_t *, size_t); \
  size_t prefix##12rounds_FastLoop_Absorb(void *, unsigned, const uint8_t *, size_t); \
  const keccak_single kernel = {prefix##Permute_Nrounds, prefix##Permute_24rounds,    \
                                prefix##24rounds_FastLoop_Absorb,                     \
                                prefix##12rounds_FastLoop_Absorb}

XKCP_BUILD(keccak_baseline, xkcp_baseline_);
#ifdef PLATFORM_X64
XKCP_BUILD(keccak_bmi, xkcp_bmi_);
#endif
