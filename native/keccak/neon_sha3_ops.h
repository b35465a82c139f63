// The round on Arm's SHA3 instructions: EOR3, RAX1, XAR and BCAX.
#define XOR3(a, b, c) veor3q_u64(a, b, c)
#define CHI(a, b, c) vbcaxq_u64(a, c, b)
#define THETA(a, left, right) XOR(a, vrax1q_u64(left, right))
#define THETA_RHO(a, left, right, n) vxarq_u64(a, vrax1q_u64(left, right), 64 - (n))
