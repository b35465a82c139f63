// Which kernels the ciphers use on a back end.
#ifndef SHA3_QSC_CIPHER_KERNELS_H
#define SHA3_QSC_CIPHER_KERNELS_H

#include "dispatch/backend.h"
#include "qsc/cipher/keystream.h"
#include "qsc/qmac/qmac.h"

BEGIN_C_API

typedef struct {
  const keccak_single *keccak;
  const keystream_kernel *csx, *rcs;
  const qmac_kernel *qmac;
} cipher_kernels;

// A set with a bit for each kernel that `features` allow and that passes its known-answer test.
unsigned find_cipher_kernels(unsigned features);

// The fastest kernels of that set which the back end allows. False if one kind has none.
bool choose_cipher_kernels(cipher_kernels *chosen, const backend *base, unsigned working);

bool keystream_passes_self_test(const keystream_kernel *kernel);
bool qmac_passes_self_test(const qmac_kernel *kernel);

END_C_API

#endif
