// The shortest path, for short messages. Reading a view through Node-API costs a tenth of a
// permutation, so here one ArrayBuffer holds all of the arguments.
#include "node/exports.h"
#include "node/hex_string.h"
#include "node/operation.h"
#include "node/state.h"

namespace sha3 {
namespace {

// lib/engine/staged.ts has the same offsets.
struct Stage {
  uint8_t output[kLongestHex];
  uint8_t message_length;
  uint8_t output_length;
  uint8_t is_secret;
  uint8_t unused[5];
  uint8_t state[sizeof(sponge)];
  uint8_t message[256];
};

// Returns null after throwing.
Stage *HashStage(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  Stage *stage = arguments.Whole<Stage>(arguments[0]);
  if (stage == nullptr) return nullptr;
  const size_t length = stage->output_length;
  State state;
  state.Load(arguments, {stage->state, sizeof stage->state});
  if (!arguments.Require(length <= sizeof stage->output, kWrongLength)) return nullptr;
  const char *problem =
      state.Hash({stage->message, stage->message_length}, {stage->output, length});
  if (stage->is_secret)
    wipe(reinterpret_cast<uint8_t *>(stage) + offsetof(Stage, state),
         sizeof(Stage) - offsetof(Stage, state));
  return arguments.Require(problem == nullptr, problem) ? stage : nullptr;
}

Napi::Value HashStaged(const Napi::CallbackInfo &info) {
  HashStage(info);
  return {};
}

Napi::Value HashStagedToHex(const Napi::CallbackInfo &info) {
  Stage *stage = HashStage(info);
  if (stage == nullptr) return {};
  return TakeAsHex(info.Env(), stage->output, min_size(stage->output_length, kLongestHex));
}

}  // namespace

void ExportStaged(Napi::Object target, const backend *kernels) {
  Export<HashStaged>(target, "hashStaged", kernels);
  Export<HashStagedToHex>(target, "hashStagedToHex", kernels);
}

}  // namespace sha3
