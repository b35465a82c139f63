// One HKDS message, for any server that passes as valid, against the bit-by-bit reference.
#include "fuzz_input.h"
#include "qsc/hkds/message.h"

static void take_bytes(fuzz_input *input, void *target, size_t length) {
  for (size_t i = 0; i < length; i++) ((uint8_t *)target)[i] = take(input);
}

// Gives the message's pad, and then its MAC key.
static void reference_keys(const hkds_server *server, const hkds_message *message, uint8_t *keys) {
  const size_t length = server->key_length;
  const sponge shake = {.rate = 200 - 2 * length, .rounds = 24, .suffix = 0x1f};
  const uint8_t *c = message->counter;
  const uint32_t counter = (uint32_t)c[0] << 24 | c[1] << 16 | c[2] << 8 | c[3];
  const uint32_t cache_size = server->multiplier * shake.rate / 16, epoch = counter / cache_size;

  uint8_t text[100] = {epoch >> 24, epoch >> 16, epoch >> 8, epoch}, seed[128], cache[2032];
  snprintf((char *)text + 4, 16, "HKDS%d", 8 * server->key_length);
  memcpy(text + 11, message->device_id, 12);
  memcpy(text + 23, server->stk, length);
  reference_hash(&shake, text, 23 + length, seed, length);
  memcpy(text + 23, server->bdk, length);
  reference_hash(&shake, text + 11, 12 + length, seed + length, length);
  const size_t at = 16 * (counter % cache_size);
  reference_hash(&shake, seed, 2 * length, cache, at + 32);
  memcpy(keys, cache + at, 32);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, size};
  const keccak_kernels *kernels = &take_backend(&input)->keccak;
  const unsigned flipped = take(&input);
  hkds_server server;
  hkds_message message;
  take_bytes(&input, &server, sizeof server);
  take_bytes(&input, &message, sizeof message);
  if (!hkds_server_is_valid(&server)) return 0;

  uint8_t keys[32], expected[16], actual[16];
  reference_keys(&server, &message, keys);
  for (unsigned i = 0; i < 16; i++) expected[i] = message.ciphertext[i] ^ keys[i];
  CHECK(hkds_decrypt(kernels, &server, &message, NULL, actual));
  CHECK(memcmp(actual, expected, 16) == 0);

  // The binding lets any valid sponge stand for KMAC.
  sponge mac = take_sponge(&input);
  const unsigned rate = 200 - 2 * server.key_length;
  uint8_t text[168 + 16] = {1, rate, 1, 128};
  memcpy(text + 4, keys + 16, 16);
  memcpy(text + rate, message.ciphertext, 16);
  reference_hash(&mac, text, rate + 16, message.tag, 16);
  const bool is_forged = flipped < 128;
  if (is_forged) {
    message.tag[flipped / 8] ^= 1 << flipped % 8;
    memset(expected, 0, 16);
  }
  CHECK(hkds_decrypt(kernels, &server, &message, &mac, actual) == !is_forged);
  CHECK(memcmp(actual, expected, 16) == 0);
  return 0;
}
