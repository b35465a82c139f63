// A block in two 128-bit registers, with Arm's AES instructions.
#include <arm_neon.h>

#include "qsc/rcs/shift.h"

#define KERNEL rcs_arm_aes
#define GROUP_BLOCKS 1

typedef uint8x16x2_t group;

ALWAYS_INLINE group load_group(const uint8_t *bytes) {
  return (group){{vld1q_u8(bytes), vld1q_u8(bytes + 16)}};
}

#define load_key load_group

ALWAYS_INLINE void store_group(uint8_t *bytes, group a) {
  vst1q_u8(bytes, a.val[0]);
  vst1q_u8(bytes + 16, a.val[1]);
}

ALWAYS_INLINE group xor_groups(group a, group b) {
  return (group){{veorq_u8(a.val[0], b.val[0]), veorq_u8(a.val[1], b.val[1])}};
}

// ShiftRows and SubBytes for one half. AESE adds its key first, so it is given none.
ALWAYS_INLINE uint8x16_t substitute(group a, unsigned half) {
  return vaeseq_u8(vqtbl2q_u8(a, vld1q_u8(rcs_shift + 16 * half)), vdupq_n_u8(0));
}

ALWAYS_INLINE group middle_round(group a, group key) {
  return xor_groups((group){{vaesmcq_u8(substitute(a, 0)), vaesmcq_u8(substitute(a, 1))}}, key);
}

ALWAYS_INLINE group last_round(group a, group key) {
  return xor_groups((group){{substitute(a, 0), substitute(a, 1)}}, key);
}

#include "qsc/rcs/template.h"
