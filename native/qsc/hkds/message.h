// An HKDS server's work for one message. Batches use the core's lanes, from lib/hkds.
#ifndef SHA3_QSC_HKDS_MESSAGE_H
#define SHA3_QSC_HKDS_MESSAGE_H

#include "keccak/sponge.h"

BEGIN_C_API

enum { HKDS_BLOCK = 16, HKDS_DEVICE_ID = 12, HKDS_LONGEST_KEY = 64, HKDS_MOST_MULTIPLIER = 12 };

typedef struct {
  uint8_t key_length;  // 16, 32 or 64, which fixes the mode
  uint8_t multiplier;
  uint8_t stk[HKDS_LONGEST_KEY];
  uint8_t bdk[HKDS_LONGEST_KEY];
} hkds_server;

typedef struct {
  uint8_t device_id[HKDS_DEVICE_ID];
  uint8_t counter[4];  // big-endian
  uint8_t ciphertext[HKDS_BLOCK];
  uint8_t tag[HKDS_BLOCK];
} hkds_message;

// Whether the function below can safely use a server that came from outside.
bool hkds_server_is_valid(const hkds_server *server);

// `mac` is KMAC as it stands before its key, and is used up; NULL means that there is no tag.
// Returns whether the tag is right. If it is not, the plaintext is zeros.
bool hkds_decrypt(const keccak_kernels *kernels, const hkds_server *server,
                  const hkds_message *message, sponge *mac, uint8_t *plaintext);

END_C_API

#endif
