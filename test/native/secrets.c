// Runs keyed code under Valgrind with the key marked undefined, so that any branch or address that
// depends on it is reported. With an argument it leaks on purpose, to show that the check can fail.
#include <valgrind/memcheck.h>

#include "dispatch/backend.h"
#include "dispatch/cpu.h"
#include "hex.h"
#include "keccak/batch.h"
#include "reference.h"

void check_qsc_secrets(void);

enum { RATE = 136, TAG = 32, MESSAGES = 11, MESSAGE_BYTES = 150 };

static const uint8_t messages[MESSAGES * MESSAGE_BYTES] = {1, 2, 3};

static sponge keyed(const keccak_single *single, uint8_t suffix, const uint8_t *key_block) {
  sponge state = {.kind = SPONGE_KIND, .rate = RATE, .rounds = 24, .suffix = suffix};
  sponge_absorb(single, &state, key_block, RATE);
  return state;
}

static void use_tag(const uint8_t *tag) {
  uint8_t text[2 * TAG];
  encode_hex(text, tag, TAG);
  bool is_equal = equal_bytes(tag, messages, TAG);
  VALGRIND_MAKE_MEM_DEFINED(&is_equal, sizeof is_equal);  // the verdict is public
  CHECK(!is_equal);
  VALGRIND_MAKE_MEM_DEFINED(text, sizeof text);
  CHECK(text[0] >= '0');
}

// The steps that lib/ takes for KMAC, then for HMAC, singly and on the lanes.
static void check_macs(const keccak_kernels *kernels, const uint8_t *key_block) {
  const packed_messages batch = {messages, sizeof messages, MESSAGES, NULL, MESSAGE_BYTES};
  const packed_messages keys = {key_block, RATE, 4, NULL, RATE / 4};
  const packed_messages whole_words = {key_block, RATE, 8, NULL, 16};
  uint8_t tags[MESSAGES * TAG];

  sponge kmac = keyed(kernels->single, 0x04, key_block);
  memcpy(kmac.trailer, "\x01\x00\x02", kmac.trailer_length = 3);
  CHECK(sponge_is_valid(&kmac));
  CHECK(sponge_hash_many(kernels, &kmac, &batch, tags, TAG));
  CHECK(sponge_hash_many(kernels, &kmac, &keys, tags, TAG));
  CHECK(sponge_hash_many(kernels, &kmac, &whole_words, tags, TAG));
  sponge copies[2] = {kmac, kmac};
  sponge_input inputs[2] = {{&copies[0], messages, 500}, {&copies[1], messages, 700}};
  sponge_absorb_many(kernels, inputs, 2);
  sponge_squeeze(kernels->single, &copies[0], tags, TAG);
  use_tag(tags);

  sponge inner = keyed(kernels->single, 0x06, key_block), outer = inner;
  sponge_absorb(kernels->single, &inner, messages + 1, 300);
  sponge_squeeze(kernels->single, &inner, tags, TAG);
  sponge_absorb(kernels->single, &outer, tags, TAG);
  sponge_finish(kernels->single, &outer, tags, TAG);
  use_tag(tags);
}

static int leak(const char *kind, const keccak_single *single, const uint8_t *key_block) {
  sponge state = keyed(single, 0x04, key_block);
  uint8_t tag[TAG];
  sponge_squeeze(single, &state, tag, TAG);
  static const volatile uint8_t table[256] = {0};
  if (strcmp(kind, "index") == 0) return table[tag[0]];
  for (size_t i = 0; i < TAG; i++) {
    if (tag[i] != table[i]) return 0;
  }
  return 1;
}

int main(int count, char **arguments) {
  CHECK(RUNNING_ON_VALGRIND);
  ALIGNED(8) uint8_t key_block[RATE] = {7};
  VALGRIND_MAKE_MEM_UNDEFINED(key_block, sizeof key_block);
  if (count > 1) return leak(arguments[1], &keccak_baseline, key_block);
  const backend_list list = find_backends(cpu_features());
  for (unsigned i = 0; i < list.count; i++) {
    check_macs(&list.available[i]->keccak, key_block);
    printf("%s: KMAC, HMAC, hex and tag comparison ran\n", list.available[i]->name);
  }
  check_qsc_secrets();
  return 0;
}
