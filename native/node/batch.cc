// Functions on many messages or many states.
#include "keccak/batch.h"

#include "node/exports.h"
#include "node/operation.h"
#include "node/state.h"

namespace sha3 {
namespace {

class HashMany {
 public:
  explicit HashMany(Arguments &a)
      : start_(a, a[0], Access::kReadSecret),
        output_(a.View(a[3], Access::kWrite)),
        digest_length_(a.Size(a[4])) {
    const Bytes data = a.View(a[1], a.Flag(a[5]) ? Access::kReadSecret : Access::kRead);
    if (!a.Require(digest_length_ > 0 && output_.length % digest_length_ == 0 &&
                       start_.can_give(digest_length_),
                   kWrongLength)) {
      return;
    }
    messages_ = {data.data, data.length, output_.length / digest_length_, nullptr, 0};
    Bytes offsets;
    if (a.TryView(a[2], napi_float64_array, Access::kRead, &offsets)) {
      a.Require(offsets.length / sizeof(double) == messages_.count + 1, "wrong number of offsets");
      messages_.offsets = reinterpret_cast<const double *>(offsets.data);
    } else {
      messages_.size = a.Size(a[2]);
      a.Require(messages_.size == 0 ||
                    messages_.count == (data.length + messages_.size - 1) / messages_.size,
                "wrong number of messages");
    }
  }

  const char *Run() {
    if (!start_.takes_input()) return kSqueezing;
    const bool in_bounds = start_.is_sponge()
                               ? sponge_hash_many(&start_.kernels().keccak, start_.keccak(),
                                                  &messages_, output_.data, digest_length_)
                               : CubeHashEach();
    return in_bounds ? nullptr : "an offset is out of bounds";
  }

 private:
  bool CubeHashEach() {
    const cubehash_kernel *kernel = start_.kernels().cubehash;
    for (size_t i = 0; i < messages_.count; i++) {
      const uint8_t *data;
      size_t length;
      if (!find_message(&messages_, i, &data, &length)) return false;
      cubehash state = *start_.cube();
      cubehash_absorb(kernel, &state, data, length);
      cubehash_finish(kernel, &state, output_.data + i * digest_length_);
    }
    return true;
  }

  State start_;
  Bytes output_;
  size_t digest_length_;
  packed_messages messages_ = {};
};

class AbsorbMany {
 public:
  explicit AbsorbMany(Arguments &a) : kernels_(&a.Bound<backend>().keccak) {
    napi_value states[kMost], inputs[kMost];
    count_ = a.Elements(a[0], states, kMost);
    a.Require(a.Elements(a[1], inputs, kMost) == count_, "expected an input for each state");
    for (size_t i = 0; a.ok() && i < count_; i++) {
      states_[i].Load(a, states[i], Access::kReadWrite);
      inputs_[i] = a.View(inputs[i], Access::kRead);
      a.Require(states_[i].takes_input(), kSqueezing);
    }
  }

  const char *Run() {
    sponge_input sponges[kMost] = {};
    size_t sponge_count = 0;
    for (size_t i = 0; i < count_; i++) {
      if (states_[i].is_sponge()) {
        sponges[sponge_count++] = {states_[i].keccak(), inputs_[i].data, inputs_[i].length};
      } else {
        states_[i].Absorb(inputs_[i]);
      }
    }
    sponge_absorb_many(kernels_, sponges, sponge_count);
    for (size_t i = 0; i < count_; i++) states_[i].Store();
    return nullptr;
  }

 private:
  static constexpr size_t kMost = 16;
  const keccak_kernels *kernels_;
  State states_[kMost];
  Bytes inputs_[kMost];
  size_t count_;
};

}  // namespace

void ExportBatch(Napi::Object target, const backend *kernels) {
  Export<RunNow<HashMany>>(target, "hashMany", kernels);
  Export<Job<HashMany>::Start>(target, "hashManyAsync", kernels);
  Export<RunNow<AbsorbMany>>(target, "absorbMany", kernels);
  Export<Job<AbsorbMany>::Start>(target, "absorbManyAsync", kernels);
}

}  // namespace sha3
