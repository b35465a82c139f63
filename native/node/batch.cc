// Functions on many messages or many states.
#include "node/exports.h"
#include "node/operation.h"
#include "node/share.h"

namespace sha3 {
namespace {

// The blocking form, which takes a count of threads after the operation's own arguments.
template <typename Operation>
Napi::Value RunShared(const Napi::CallbackInfo &info) {
  Arguments a(info);
  const size_t threads = a.count() > Operation::kArguments ? a.Size(a[Operation::kArguments]) : 1;
  const size_t parts = threads > 1 ? Operation(a).PartsFor(threads) : 1;
  if (!a.ok()) return {};
  if (parts < 2) return RunNow<Operation>(info);
  Crew crew(a.env(), min_size(threads, parts) - 1);
  const Operation operation(a);
  if (!a.ok()) return {};
  const backend *kernels = &a.Bound<backend>();
  const sha3_problem problem =
      crew.Share(parts, [&](size_t part) { return operation.Run(kernels, part, parts); });
  a.Require(problem == nullptr, problem);
  return {};
}

// Less than this is done before another thread has woken.
constexpr size_t kLeastBytesAPart = 64 << 10;

class HashMany {
 public:
  static constexpr size_t kArguments = 6;

  explicit HashMany(Arguments &a) {
    batch_.start = a.View(a[0], Access::kReadSecret);
    batch_.data = a.View(a[1], a.Flag(a[5]) ? Access::kReadSecret : Access::kRead);
    batch_.output = a.View(a[3], Access::kWrite);
    batch_.digest_length = a.Size(a[4]);
    Bytes offsets;
    if (a.TryView(a[2], napi_float64_array, Access::kRead, &offsets)) {
      batch_.offsets = reinterpret_cast<const double *>(offsets.data);
      batch_.offset_count = offsets.length / sizeof(double);
    } else {
      batch_.size = a.Size(a[2]);
    }
  }

  // Many parts a thread, so that all finish together even if one starts late.
  size_t PartsFor(size_t threads) const {
    const size_t work = batch_.data.length / kLeastBytesAPart + batch_.output.length / (16 << 10);
    return min_size(work, 32 * min_size(threads, 1024));
  }

  sha3_problem Run(const backend *kernels, size_t part = 0, size_t parts = 1) const {
    return sha3_hash_many(kernels, &batch_, part, parts);
  }

 private:
  sha3_batch batch_ = {};
};

class AbsorbMany {
 public:
  static constexpr size_t kArguments = 2;

  explicit AbsorbMany(Arguments &a) {
    napi_value states[SHA3_MOST_STATES], inputs[SHA3_MOST_STATES];
    count_ = a.Elements(a[0], states, SHA3_MOST_STATES);
    a.Require(a.Elements(a[1], inputs, SHA3_MOST_STATES) == count_,
              "expected an input for each state");
    for (size_t i = 0; a.ok() && i < count_; i++) {
      states_[i] = a.View(states[i], Access::kReadWrite);
      inputs_[i] = a.View(inputs[i], Access::kRead);
    }
  }

  // One part a thread, since smaller ones would leave lanes idle.
  size_t PartsFor(size_t threads) const {
    size_t work = 0;
    for (size_t i = 0; i < count_; i++) work += inputs_[i].length >= kLeastBytesAPart / 2;
    return min_size(work, threads);
  }

  sha3_problem Run(const backend *kernels, size_t part = 0, size_t parts = 1) const {
    const size_t first = count_ * part / parts, end = count_ * (part + 1) / parts;
    return sha3_absorb_many(kernels, states_ + first, inputs_ + first, end - first);
  }

 private:
  sha3_span states_[SHA3_MOST_STATES], inputs_[SHA3_MOST_STATES];
  size_t count_;
};

}  // namespace

void ExportBatch(Napi::Object target, const backend *kernels) {
  Export<RunShared<HashMany>>(target, "hashMany", kernels);
  Export<Job<HashMany>::Start>(target, "hashManyAsync", kernels);
  Export<RunShared<AbsorbMany>>(target, "absorbMany", kernels);
  Export<Job<AbsorbMany>::Start>(target, "absorbManyAsync", kernels);
}

}  // namespace sha3
