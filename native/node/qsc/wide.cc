// Functions on QSC's permutation, its sponges and KPA. lib/qsc/keccak/addon.ts describes them.
#include "node/operation.h"
#include "node/qsc/exports.h"
#include "node/qsc/wide_state.h"

namespace sha3 {
namespace {

constexpr const char *kSqueezing = "a state takes no input after output";
constexpr const char *kWrongLength = "an output has the wrong size";

Napi::Value Key(const Napi::CallbackInfo &info) {
  Arguments a(info);
  WideState state(a, Access::kReadWrite);
  const Bytes key = a.View(a[1], Access::kRead), name = a.View(a[2], Access::kRead),
              customization = a.View(a[3], Access::kRead);
  if (!a.ok() || !a.Require(state.takes_input(), kSqueezing)) return {};
  state.Key(key, name, customization);
  state.Store();
  return {};
}

// Takes input, gives output or does both. The state is stored unless it does both.
template <bool kAbsorbs, bool kOutputs>
class Step {
 public:
  explicit Step(Arguments &a) : state_(a, kStores ? Access::kReadWrite : Access::kReadSecret) {
    if (kAbsorbs) message_ = a.View(a[1], Access::kRead);
    if (kOutputs) output_ = a.View(a[kAbsorbs ? 2 : 1], Access::kWrite);
  }

  sha3_problem Run(const backend *) {
    if (kAbsorbs && !state_.takes_input()) return kSqueezing;
    if (kAbsorbs) state_.Absorb(message_);
    if (kOutputs) state_.Output(output_);
    if (kStores) state_.Store();
    return nullptr;
  }

 private:
  static constexpr bool kStores = !(kAbsorbs && kOutputs);
  WideState state_;
  Bytes message_, output_;
};

using Absorb = Step<true, false>;
using Output = Step<false, true>;
using Hash = Step<true, true>;

// Takes the arguments of the core's hashMany.
class FinishMany {
 public:
  explicit FinishMany(Arguments &a)
      : start_(a, Access::kReadSecret),
        tags_(a.View(a[3], Access::kWrite)),
        tag_length_(a.Size(a[4])) {
    const Bytes data = a.View(a[1], a.Flag(a[5]) ? Access::kReadSecret : Access::kRead);
    if (!a.Require(tag_length_ > 0 && tags_.length % tag_length_ == 0, kWrongLength)) return;
    const size_t count = tags_.length / tag_length_;
    Bytes offsets;
    if (a.TryView(a[2], napi_float64_array, Access::kRead, &offsets)) {
      a.Require(offsets.length == (count + 1) * sizeof(double), "wrong number of offsets");
      messages_ = {data.data, data.length, count, reinterpret_cast<double *>(offsets.data), 0};
    } else {
      messages_ = {data.data, data.length, count, nullptr, a.Size(a[2], data.length)};
    }
  }

  sha3_problem Run(const backend *) {
    if (!start_.is_keyed()) return "a batch needs a keyed state";
    const bool in_bounds = start_.FinishMany(&messages_, tags_.data, tag_length_);
    return in_bounds ? nullptr : "a message is out of bounds";
  }

 private:
  WideState start_;
  Bytes tags_;
  size_t tag_length_;
  packed_messages messages_ = {};
};

Napi::Value Permute(const Napi::CallbackInfo &info) {
  Arguments a(info);
  const Bytes state = a.View(a[0], Access::kReadWrite);
  const size_t rounds = a.Size(a[1]);
  if (!a.Require(state.length == KECCAK_BYTES && wide_rounds_are_valid(rounds),
                 "expected 200 bytes and an even number of rounds from 12 to 48")) {
    return {};
  }
  uint64_t aligned[KECCAK_WORDS];
  memcpy(aligned, state.data, KECCAK_BYTES);
  wide_permute(a.Bound<backend>().keccak.single, aligned, static_cast<unsigned>(rounds));
  memcpy(state.data, aligned, KECCAK_BYTES);
  wipe(aligned, KECCAK_BYTES);
  return {};
}

}  // namespace

void ExportWide(Napi::Object target, const backend *kernels) {
  Export<Key>(target, "wideKey", kernels);
  Export<RunNow<Absorb>>(target, "wideAbsorb", kernels);
  Export<Job<Absorb>::Start>(target, "wideAbsorbAsync", kernels);
  Export<RunNow<Output>>(target, "wideOutput", kernels);
  Export<Job<Output>::Start>(target, "wideOutputAsync", kernels);
  Export<RunNow<Hash>>(target, "wideHash", kernels);
  Export<RunNow<FinishMany>>(target, "wideHashMany", kernels);
  Export<Job<FinishMany>::Start>(target, "wideHashManyAsync", kernels);
  Export<Permute>(target, "widePermute", kernels);
}

}  // namespace sha3
