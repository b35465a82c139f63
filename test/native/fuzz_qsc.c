// The second binary. Any bytes that pass as a state are safe to use and stay valid, and input in
// pieces or in a batch gives what the portable kernels give for all of it at once.
#include "fuzz_input.h"
#include "qsc/cipher/cipher.h"
#include "qsc/wide/kpa.h"

enum { MOST_MESSAGES = 20, MOST_REPEATS = 6 };

static const keccak_kernels portable = {&keccak_baseline, NULL};
static const uint8_t rates[] = {72, 136, 168};

// What to do with a state. Buffers are on the heap at their exact sizes, where the sanitizer sees.
typedef struct {
  const keccak_kernels *kernels;
  size_t step, output_length, count;
  uint8_t *message, *actual, *expected;
  size_t length;
} trial;

static trial take_trial(fuzz_input *input) {
  trial t = {.kernels = &take_backend(input)->keccak};
  t.step = 7u * take(input) + 1;
  t.output_length = 2u * take(input) + 1;
  t.count = take(input) % MOST_MESSAGES + 1;
  // Repeating the input takes it past a cipher's slice and a turn of KPA's stripes.
  const size_t repeats = take(input) > 240 ? MOST_REPEATS : 1;
  t.length = input->length * repeats;
  t.message = malloc(t.length);
  for (size_t i = 0; i < t.length; i++) t.message[i] = input->data[i % input->length];
  t.actual = malloc(t.output_length);
  t.expected = malloc(t.output_length);
  return t;
}

static void end_trial(trial *t) {
  free(t->message);
  free(t->actual);
  free(t->expected);
}

static void check_outputs(const trial *t, const uint8_t *actual) {
  CHECK(memcmp(actual, t->expected, t->output_length) == 0);
}

// Leaves the bytes, so that each later choice keeps its place in the input, where mutations find
// it.
static wide_string peek_string(const fuzz_input *input, size_t wanted) {
  return (wide_string){input->data, min_size(wanted, input->length)};
}

static wide_string take_string(fuzz_input *input) {
  const size_t wanted = take(input);
  return peek_string(input, wanted);
}

// Random bytes would almost never pass as a state, so a valid one has a few of its fields changed.
static void damage(fuzz_input *input, void *fields, size_t size) {
  for (unsigned left = take(input) % 4; left > 0; left--) {
    const size_t at = take(input) % size;
    ((uint8_t *)fields)[at] = take(input);
  }
}

static packed_messages batch_of(const trial *t) {
  return (packed_messages){t->message, t->length, t->count, NULL, t->length / t->count};
}

static void check_sponge_batch(const trial *t, const wide_sponge *start) {
  const packed_messages batch = batch_of(t);
  uint8_t *tags = malloc(t->count * t->output_length);
  CHECK(wide_sponge_finish_many(t->kernels, start, &batch, tags, t->output_length));
  for (size_t i = 0; i < t->count; i++) {
    wide_sponge alone = *start;
    wide_sponge_absorb(portable.single, &alone, batch.data + i * batch.size, batch.size);
    wide_sponge_finish(portable.single, &alone, t->expected, t->output_length);
    check_outputs(t, tags + i * t->output_length);
  }
  free(tags);
}

static void use_sponge(const trial *t, wide_sponge *state) {
  const keccak_single *single = t->kernels->single;
  wide_sponge twin = *state;
  if (state->is_keyed) check_sponge_batch(t, state);
  if (!state->squeezing) {
    for (size_t at = 0; at < t->length; at += t->step)
      wide_sponge_absorb(single, state, t->message + at, min_size(t->step, t->length - at));
    wide_sponge_absorb(portable.single, &twin, t->message, t->length);
    CHECK(wide_sponge_is_valid(state));
  }
  if (state->is_keyed) {
    wide_sponge_finish(single, state, t->actual, t->output_length);
    wide_sponge_finish(portable.single, &twin, t->expected, t->output_length);
  } else {
    for (size_t at = 0; at < t->output_length; at += t->step)
      wide_sponge_squeeze(single, state, t->actual + at, min_size(t->step, t->output_length - at));
    wide_sponge_squeeze(portable.single, &twin, t->expected, t->output_length);
  }
  check_outputs(t, t->actual);
  CHECK(wide_sponge_is_valid(state) && memcmp(state->words, twin.words, KECCAK_BYTES) == 0);
}

static void fuzz_sponge(fuzz_input *input) {
  wide_sponge *state = malloc(sizeof *state);
  const unsigned rate = rates[take(input) % 3], choice = take(input);
  const unsigned rounds = choice < 128 ? KECCAK_ROUNDS : WIDE_LEAST_ROUNDS + choice % 19 * 2;
  wide_sponge_start(state, rate, rounds, take(input) % 0x7f + 1);
  const bool is_keyed = take(input) % 2;
  const wide_string key = take_string(input);
  if (is_keyed) wide_sponge_key(portable.single, state, key, key, key);
  copy_bytes(state->tail, key.data, min_size(key.length, sizeof state->tail));
  damage(input, state, offsetof(wide_sponge, tail));
  trial t = take_trial(input);
  if (wide_sponge_is_valid(state)) use_sponge(&t, state);
  end_trial(&t);
  free(state);
}

static void check_kpa_batch(const trial *t, const kpa *start) {
  const packed_messages batch = batch_of(t);
  uint8_t *tags = malloc(t->count * t->output_length);
  CHECK(kpa_finish_many(t->kernels, start, &batch, tags, t->output_length));
  for (size_t i = 0; i < t->count; i++) {
    kpa alone = *start;
    kpa_absorb(&portable, &alone, batch.data + i * batch.size, batch.size);
    kpa_finish(&portable, &alone, t->expected, t->output_length);
    check_outputs(t, tags + i * t->output_length);
  }
  free(tags);
}

static void use_kpa(const trial *t, kpa *state) {
  // No message has 2^64 bytes. A count that wraps loses its place in the stripe, and must only be
  // harmless.
  const bool wraps = state->length > UINT64_MAX - t->length;
  kpa twin = *state;
  check_kpa_batch(t, state);
  for (size_t at = 0; at < t->length; at += t->step)
    kpa_absorb(t->kernels, state, t->message + at, min_size(t->step, t->length - at));
  kpa_absorb(&portable, &twin, t->message, t->length);
  kpa_finish(t->kernels, state, t->actual, t->output_length);
  kpa_finish(&portable, &twin, t->expected, t->output_length);
  CHECK(kpa_is_valid(state));
  if (wraps) return;
  check_outputs(t, t->actual);
  CHECK(memcmp(state, &twin, sizeof twin) == 0);
}

static void fuzz_kpa(fuzz_input *input) {
  kpa *state = malloc(sizeof *state);
  *state = (kpa){.kind = KPA_KIND, .rate = rates[take(input) % 3]};
  const wide_string key = take_string(input);
  kpa_key(&portable, state, key, take_string(input));
  if (take(input) > 240) state->length = UINT64_MAX - take(input);
  damage(input, state, offsetof(kpa, words));
  trial t = take_trial(input);
  if (kpa_is_valid(state)) use_kpa(&t, state);
  end_trial(&t);
  free(state);
}

// The tag depends on the split, but a split at whole blocks leaves the ciphertext as it is.
static void check_chunks(const trial *t, const cipher_kernels *kernels, cipher state,
                         const uint8_t *sealed) {
  const size_t step = (t->step / CSX_BLOCK + 1) * CSX_BLOCK;
  for (size_t at = 0; at < t->length; at += step) {
    const size_t length = min_size(step, t->length - at);
    uint8_t *chunk = malloc(length);
    cipher_encrypt(kernels, &state, t->message + at, chunk, length, false);
    CHECK(memcmp(chunk, sealed + at, length) == 0);
    free(chunk);
  }
}

static void check_overlap(const trial *t, const cipher_kernels *kernels, cipher state,
                          const uint8_t *sealed) {
  const size_t from = t->step, to = t->output_length, length = t->length + state.tag_length;
  uint8_t *memory = malloc((from > to ? from : to) + length);
  memcpy(memory + from, t->message, t->length);
  cipher_encrypt(kernels, &state, memory + from, memory + to, t->length, true);
  CHECK(memcmp(memory + to, sealed, length) == 0);
  free(memory);
}

static void use_cipher(const trial *t, const cipher_kernels *kernels, cipher *state) {
  uint8_t *sealed = malloc(t->length + state->tag_length);
  cipher_associate(kernels, state, t->message, min_size(t->count - 1, t->length));
  cipher receiver = *state, deceived = *state;
  cipher_encrypt(kernels, state, t->message, sealed, t->length, true);
  CHECK(cipher_is_valid(state));
  check_chunks(t, kernels, receiver, sealed);
  check_overlap(t, kernels, receiver, sealed);

  CHECK(cipher_authenticate(kernels, &receiver, sealed, t->length, true));
  if (state->tag_length > 0) {
    sealed[t->length + t->step % state->tag_length] ^= 1;
    CHECK(!cipher_authenticate(kernels, &deceived, sealed, t->length, true));
  }
  cipher_decrypt(kernels, &receiver, sealed, sealed, t->length);
  CHECK(memcmp(sealed, t->message, t->length) == 0);
  CHECK(memcmp(&receiver, state, sizeof receiver) == 0);
  free(sealed);
}

static void fuzz_cipher(fuzz_input *input) {
  const cipher_kernels kernels = {portable.single, &csx_portable, &rcs_portable, &qmac_portable};
  const unsigned algorithm = take(input) % 2 + CIPHER_CSX, mode = take(input) % (MODE_QMAC + 2);
  const size_t key_length = take(input) % 4 == 3 ? 32 : 64;
  cipher_secrets secrets;
  secrets.key = peek_string(input, key_length);
  secrets.nonce = peek_string(input, algorithm == CIPHER_CSX ? CSX_NONCE : RCS_NONCE);
  secrets.info = take_string(input);
  cipher *state = malloc(sizeof *state);
  if (cipher_start(&kernels, state, algorithm, mode, &secrets)) {
    CHECK(cipher_is_valid(state));
    damage(input, state, offsetof(cipher, total));
    damage(input, &state->stream, offsetof(keystream, key));
    damage(input, &state->mac, offsetof(wide_sponge, tail));
    trial t = take_trial(input);
    if (cipher_is_valid(state)) use_cipher(&t, &kernels, state);
    end_trial(&t);
  }
  free(state);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static void (*const targets[])(fuzz_input *) = {fuzz_sponge, fuzz_kpa, fuzz_cipher};
  fuzz_input input = {data, size};
  targets[take(&input) % 3](&input);
  return 0;
}
