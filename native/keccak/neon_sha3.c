// Two states with Arm's SHA3 instructions.
#include "keccak/neon_common.h"
#include "keccak/neon_sha3_ops.h"

#define KERNEL keccak_neon_sha3

#include "keccak/lanes_template.h"
