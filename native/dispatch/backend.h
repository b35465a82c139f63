// A back end is a set of kernels that one kind of processor can run.
#ifndef SHA3_DISPATCH_BACKEND_H
#define SHA3_DISPATCH_BACKEND_H

#include "cubehash/cubehash.h"
#include "keccak/kernel.h"

BEGIN_C_API

enum { MAX_BACKENDS = 6 };

typedef struct {
  const char *name;
  unsigned needs;  // CPU_* flags
  keccak_kernels keccak;
  const cubehash_kernel *cubehash;
} backend;

typedef struct {
  const backend *available[MAX_BACKENDS];  // the fastest first
  unsigned count;
  const backend *automatic;  // what to use when none is asked for; NULL if none works
} backend_list;

// The back ends that `features` allow and that pass their known-answer test, in the order for the
// core that `features` name.
backend_list find_backends(unsigned features);

bool backend_passes_self_test(const backend *candidate);

END_C_API

#endif
