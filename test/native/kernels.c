// Compares XKCP, and every kernel that this processor can run, with a plain reference.
#include "dispatch/backend.h"
#include "dispatch/cpu.h"
#include "dispatch/darwin.h"
#include "reference.h"

enum { TRIALS = 200, MOST_BLOCKS = 3 };

static uint64_t random_word(void) {
  static uint64_t state = 202;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state ^ state >> 29;
}

static void randomize(void *memory, size_t length) {
  for (size_t i = 0; i < length; i++) ((uint8_t *)memory)[i] = (uint8_t)(random_word() >> 40);
}

// Blocks that start `stride` bytes apart.
static void reference_absorb(uint64_t *words, const uint8_t *data, const keccak_blocks *blocks,
                             unsigned rounds) {
  for (size_t block = 0; block < blocks->count; block++) {
    xor_bytes((uint8_t *)words, data + block * blocks->stride, blocks->rate);
    reference_permute(words, rounds);
  }
}

// Every round count, and then blocks of every rate at every alignment.
static void check_single(const keccak_single *single) {
  for (unsigned trial = 0; trial < TRIALS; trial++) {
    uint64_t actual[KECCAK_WORDS], expected[KECCAK_WORDS];
    ALIGNED(8) uint8_t data[MOST_BLOCKS * KECCAK_BYTES];
    randomize(actual, sizeof actual);
    randomize(data, sizeof data);
    memcpy(expected, actual, sizeof actual);
    single->permute(actual, trial % 24 + 1);
    reference_permute(expected, trial % 24 + 1);
    const size_t rate = trial % 24 * 8 + 8, offset = trial / 24 % 8;
    const keccak_blocks blocks = {NULL, random_word() % (MOST_BLOCKS + 1), rate, rate};
    for (unsigned rounds = 6; rounds <= 24; rounds *= 2) {
      single->absorb(actual, data + offset, blocks.count, rate, rounds);
      reference_absorb(expected, data + offset, &blocks, rounds);
    }
    CHECK(memcmp(actual, expected, sizeof actual) == 0);
  }
}

// Restarts some lanes, and absorbs unaligned blocks into all of them.
static void check_lanes_once(const keccak_lanes *lanes, unsigned rounds, size_t rate) {
  keccak_states states;
  uint64_t expected[KECCAK_MAX_LANES][KECCAK_WORDS], start[KECCAK_WORDS], keep[KECCAK_MAX_LANES];
  uint8_t data[MOST_BLOCKS * KECCAK_BYTES + 64];
  const uint8_t *inputs[KECCAK_MAX_LANES];
  const keccak_blocks blocks = {inputs, random_word() % (MOST_BLOCKS + 1), rate,
                                rate + random_word() % 8};
  randomize(expected, sizeof expected);
  randomize(start, sizeof start);
  randomize(data, sizeof data);
  for (unsigned lane = 0; lane < lanes->width; lane++) {
    keccak_set_lane(states.words, lanes->width, lane, expected[lane]);
    keep[lane] = random_word() % 4 == 0 ? 0 : UINT64_MAX;
    inputs[lane] = data + 7 * lane;
    if (keep[lane] == 0) memcpy(expected[lane], start, sizeof start);
    reference_absorb(expected[lane], inputs[lane], &blocks, rounds);
  }
  lanes->restart(states.words, start, keep);
  lanes->absorb(states.words, &blocks, keccak_last_constants(rounds), rounds);
  for (unsigned lane = 0; lane < lanes->width; lane++) {
    uint8_t actual[KECCAK_BYTES];
    keccak_read_lane(states.words, lanes->width, lane, actual, sizeof actual);
    CHECK(memcmp(actual, expected[lane], sizeof actual) == 0);
  }
}

static void check_digest(const keccak_lanes *lanes, unsigned rounds, size_t rate) {
  keccak_states states;
  uint64_t start[KECCAK_WORDS], expected[KECCAK_WORDS];
  uint8_t data[KECCAK_BYTES + 64], actual[KECCAK_HEAD_BYTES];
  const uint8_t *inputs[KECCAK_MAX_LANES];
  const keccak_blocks block = {inputs, 1, rate, 0};
  randomize(start, sizeof start);
  randomize(data, sizeof data);
  for (unsigned lane = 0; lane < lanes->width; lane++) inputs[lane] = data + 7 * lane;
  lanes->digest(states.words, start, &block, keccak_last_constants(rounds), rounds);
  for (unsigned lane = 0; lane < lanes->width; lane++) {
    memcpy(expected, start, sizeof start);
    reference_absorb(expected, inputs[lane], &block, rounds);
    keccak_read_lane(states.words, lanes->width, lane, actual, sizeof actual);
    CHECK(memcmp(actual, expected, sizeof actual) == 0);
  }
}

static void check_lanes(const keccak_lanes *lanes) {
  for (unsigned trial = 0; trial < TRIALS; trial++) {
    check_lanes_once(lanes, 12, trial % KECCAK_WORDS * 8);
    check_lanes_once(lanes, 24, trial % KECCAK_WORDS * 8);
    check_digest(lanes, trial % 12 * 2 + 2, trial % KECCAK_WORDS * 8);
  }
}

static void check_cubehash(const cubehash_kernel *kernel) {
  for (unsigned trial = 0; trial < TRIALS; trial++) {
    uint32_t actual[CUBEHASH_WORDS], expected[CUBEHASH_WORDS];
    uint8_t data[1 + 3 * CUBEHASH_FAST_BLOCK];
    randomize(actual, sizeof actual);
    randomize(data, sizeof data);
    memcpy(expected, actual, sizeof actual);
    kernel->absorb(actual, data + 1, trial % 4, trial % 17 + 1);
    kernel->rounds(actual, trial % 5);
    cubehash_portable.absorb(expected, data + 1, trial % 4, trial % 17 + 1);
    cubehash_portable.rounds(expected, trial % 5);
    CHECK(memcmp(actual, expected, sizeof actual) == 0);
  }
}

static const keccak_lanes *sound_lanes;
static unsigned faulty_lane;

static void absorb_with_fault(uint64_t *words, const keccak_blocks *blocks,
                              const uint64_t *constants, unsigned rounds) {
  sound_lanes->absorb(words, blocks, constants, rounds);
  words[faulty_lane] ^= 1;
}

static void digest_with_fault(uint64_t *words, const uint64_t *start, const keccak_blocks *block,
                              const uint64_t *constants, unsigned rounds) {
  sound_lanes->digest(words, start, block, constants, rounds);
  words[faulty_lane] ^= 1;
}

// One wrong bit in any lane must fail the self-test.
static void check_self_test(const backend *kernels) {
  sound_lanes = kernels->keccak.lanes;
  for (faulty_lane = 0; faulty_lane < sound_lanes->width; faulty_lane++) {
    keccak_lanes lanes = *sound_lanes;
    backend broken = *kernels;
    broken.keccak.lanes = &lanes;
    lanes.absorb = absorb_with_fault;
    CHECK(!backend_passes_self_test(&broken));
    lanes = *sound_lanes;
    lanes.digest = digest_with_fault;
    CHECK(!backend_passes_self_test(&broken));
  }
}

static void check_backend(const backend *kernels) {
  check_single(kernels->keccak.single);
  if (kernels->keccak.single->lane != NULL) check_lanes(kernels->keccak.single->lane);
  check_cubehash(kernels->cubehash);
  if (kernels->keccak.lanes != NULL) {
    check_lanes(kernels->keccak.lanes);
    check_self_test(kernels);
  }
  printf("%s: agrees\n", kernels->name);
}

static void check_darwin_releases(void) {
  const char *const faulty[] = {"19.6.0", "20.3.0", "20.6.0", "21.0.1", "21.2.0", "21", "", "x"};
  const char *const sound[] = {"21.3.0", "21.10.0", "22.0.0", "25.1.0"};
  for (size_t i = 0; i < sizeof faulty / sizeof *faulty; i++)
    CHECK(!darwin_keeps_avx512_masks(faulty[i]));
  for (size_t i = 0; i < sizeof sound / sizeof *sound; i++)
    CHECK(darwin_keeps_avx512_masks(sound[i]));
}

// With --list, it only names the automatic choice and then the available back ends.
int main(int count, char **arguments) {
  const backend_list list = find_backends(cpu_features());
  CHECK(list.automatic != NULL);
  if (count > 1 && strcmp(arguments[1], "--list") == 0) {
    printf("%s:", list.automatic->name);
    for (unsigned i = 0; i < list.count; i++) printf(" %s", list.available[i]->name);
    return 0;
  }
#ifdef SHA3_SIMDE
  check_lanes(&keccak_avx512);
  check_lanes(keccak_avx512_single.lane);
  check_single(&keccak_avx512_single);
  puts("avx512 through SIMDe: agrees");
#endif
  for (unsigned i = 0; i < list.count; i++) check_backend(list.available[i]);
  check_darwin_releases();
  // A processor with no optional features gets the portable back end, with vector CubeHash.
  const backend_list bare = find_backends(0);
  CHECK(bare.count == 1 && strcmp(bare.automatic->name, "portable") == 0);
  CHECK(bare.automatic->cubehash != &cubehash_portable);
  check_backend(bare.automatic);
  return 0;
}
