#include "qsc/hkds/message.h"

#include "keccak/batch.h"

enum { MODE_NAME = 7, LABEL = 4 + MODE_NAME + HKDS_DEVICE_ID, WIDEST_RATE = 168 };

bool hkds_server_is_valid(const hkds_server *server) {
  const unsigned length = server->key_length, multiplier = server->multiplier;
  return (length == 16 || length == 32 || length == 64) && multiplier >= 2 &&
         multiplier <= HKDS_MOST_MULTIPLIER && multiplier % 2 == 0;
}

ALWAYS_INLINE uint8_t rate_of(const hkds_server *server) {
  return (uint8_t)(KECCAK_BYTES - 2 * server->key_length);
}

// Two padded inputs of as many blocks: one, or two of the narrowest rate.
typedef struct {
  uint8_t bytes[2][WIDEST_RATE];
  size_t blocks;
} input_pair;

// The batch scheduler would do this too, but setting it up takes as long as a permutation.
static void shake_pair(const keccak_kernels *kernels, const sponge *shake, const input_pair *inputs,
                       uint8_t *output, size_t length) {
  const unsigned width = kernels->lanes == NULL ? 1 : kernels->lanes->width;
  keccak_states states;
  if (kernels->lanes == NULL) {
    for (unsigned i = 0; i < 2; i++) {
      wipe(states.words, KECCAK_BYTES);
      kernels->single->absorb(states.words, inputs->bytes[i], inputs->blocks, shake->rate,
                              KECCAK_ROUNDS);
      copy_bytes(output + i * length, states.words, length);
    }
  } else {
    const uint8_t *first[KECCAK_MAX_LANES];
    for (unsigned lane = 0; lane < KECCAK_MAX_LANES; lane++) first[lane] = inputs->bytes[lane % 2];
    wipe(states.words, KECCAK_BYTES * width);
    absorb_on_lanes(kernels->lanes, &states, shake, first, inputs->blocks);
    for (unsigned i = 0; i < 2; i++)
      keccak_read_lane(states.words, width, i, output + i * length, length);
  }
  wipe(states.words, KECCAK_BYTES * width);
}

// Writes token ‖ device key.
static void derive_seed(const keccak_kernels *kernels, const sponge *shake,
                        const hkds_server *server, const uint8_t *device_id, uint32_t epoch,
                        uint8_t *seed) {
  static const char names[][MODE_NAME + 1] = {"HKDS128", "HKDS256", "HKDS512"};
  const size_t length = server->key_length;
  input_pair inputs;
  wipe(&inputs, sizeof inputs);
  uint8_t *token = inputs.bytes[0], *device = inputs.bytes[1];
  for (unsigned i = 0; i < 4; i++) token[i] = (uint8_t)(epoch >> (24 - 8 * i));
  memcpy(token + 4, names[length / 32], MODE_NAME);
  memcpy(token + 4 + MODE_NAME, device_id, HKDS_DEVICE_ID);
  copy_bytes(token + LABEL, server->stk, length);
  memcpy(device, device_id, HKDS_DEVICE_ID);
  copy_bytes(device + HKDS_DEVICE_ID, server->bdk, length);

  inputs.blocks = LABEL + length < shake->rate ? 1 : 2;
  const size_t last = inputs.blocks * shake->rate - 1;
  token[LABEL + length] = device[HKDS_DEVICE_ID + length] = shake->suffix;
  token[last] = device[last] = 0x80;
  shake_pair(kernels, shake, &inputs, seed, length);
  wipe(&inputs, sizeof inputs);
}

static bool verify(const keccak_single *single, sponge *mac, uint8_t rate, const uint8_t *key,
                   const hkds_message *message) {
  uint8_t key_block[WIDEST_RATE] = {1, rate, 1, 8 * HKDS_BLOCK}, tag[HKDS_BLOCK];
  memcpy(key_block + 4, key, HKDS_BLOCK);
  sponge_absorb(single, mac, key_block, rate);
  sponge_absorb(single, mac, message->ciphertext, HKDS_BLOCK);
  sponge_finish(single, mac, tag, HKDS_BLOCK);
  const bool is_genuine = equal_bytes(tag, message->tag, HKDS_BLOCK);
  wipe(key_block, 4 + HKDS_BLOCK);
  wipe(tag, sizeof tag);
  return is_genuine;
}

bool hkds_decrypt(const keccak_kernels *kernels, const hkds_server *server,
                  const hkds_message *message, sponge *mac, uint8_t *plaintext) {
  const uint8_t rate = rate_of(server);
  const uint32_t cache_size = (uint32_t)server->multiplier * rate / HKDS_BLOCK;
  uint32_t counter = 0;
  for (unsigned i = 0; i < 4; i++) counter = counter << 8 | message->counter[i];

  sponge shake = {.kind = SPONGE_KIND, .rate = rate, .rounds = KECCAK_ROUNDS, .suffix = 0x1f};
  uint8_t seed[2 * HKDS_LONGEST_KEY];
  derive_seed(kernels, &shake, server, message->device_id, counter / cache_size, seed);

  // The message's pad is in its slot, and its MAC key in the next.
  uint8_t keys[HKDS_MOST_MULTIPLIER * WIDEST_RATE + HKDS_BLOCK];
  const size_t at = counter % cache_size * HKDS_BLOCK;
  const size_t needed = at + (mac == NULL ? 1 : 2) * HKDS_BLOCK;
  sponge_absorb(kernels->single, &shake, seed, 2u * server->key_length);
  sponge_finish(kernels->single, &shake, keys, needed);

  const bool is_genuine =
      mac == NULL || verify(kernels->single, mac, rate, keys + at + HKDS_BLOCK, message);
  const volatile uint8_t verdict = is_genuine;  // keeps the compiler from branching on it
  const uint8_t mask = (uint8_t)(0 - verdict);
  for (unsigned i = 0; i < HKDS_BLOCK; i++)
    plaintext[i] = (message->ciphertext[i] ^ keys[at + i]) & mask;
  wipe(keys, needed);
  wipe(seed, sizeof seed);
  wipe(&shake, sizeof shake);
  return is_genuine;
}
