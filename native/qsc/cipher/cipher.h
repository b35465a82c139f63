// CSX and RCS: one encrypt-then-MAC construction over two keystreams.
#ifndef SHA3_QSC_CIPHER_CIPHER_H
#define SHA3_QSC_CIPHER_CIPHER_H

#include "qsc/cipher/kernels.h"
#include "qsc/wide/sponge.h"

BEGIN_C_API

// lib/qsc/ciphers/native.ts has the same numbers and offsets.
enum { CIPHER_CSX = 1, CIPHER_RCS = 2 };
enum { MODE_NONE, MODE_KMAC24, MODE_KMACR12, MODE_QMAC };
enum { CSX_KEY = 64, CSX_NONCE = 16, RCS_NONCE = 32, LONGEST_TAG = 64 };

typedef struct {
  uint8_t algorithm;  // 0 once the state is wiped
  uint8_t mode;
  uint8_t tag_length;
  uint8_t unused[5];
  uint64_t total;  // bytes of text so far
  keystream stream;
  union {
    wide_sponge kmac;
    qmac qmac;
  } mac;
} cipher;

typedef struct {
  wide_string key, nonce, info;
} cipher_secrets;

// False if the cipher has no such mode, or a length is wrong.
bool cipher_start(const cipher_kernels *kernels, cipher *state, unsigned algorithm, unsigned mode,
                  const cipher_secrets *secrets);

// QMAC on its own, at rate 72 or 136.
void qmac_start(const keccak_single *keccak, qmac *state, unsigned rate,
                const cipher_secrets *secrets);

// Whether the functions below can safely use a state that came from outside.
bool cipher_is_valid(const cipher *state);

void cipher_associate(const cipher_kernels *kernels, cipher *state, const uint8_t *data,
                      size_t length);

// Encrypts a chunk. If it ends the message, the tag follows it. The buffers may overlap in any way.
void cipher_encrypt(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                    uint8_t *output, size_t length, bool is_final);

// The first half of decrypting a chunk. False if it ends the message and the tag after it is wrong.
bool cipher_authenticate(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                         size_t length, bool is_final);

// The second half. The buffers may overlap in any way.
void cipher_decrypt(const cipher_kernels *kernels, cipher *state, const uint8_t *input,
                    uint8_t *output, size_t length);

// Clears the stack that the caller's earlier calls used, where the compiler may have spilled keys.
void cipher_wipe_stack(void);

END_C_API

#endif
