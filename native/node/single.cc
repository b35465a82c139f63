// Functions on one state.
#include "node/exports.h"
#include "node/hex_string.h"
#include "node/operation.h"
#include "node/state.h"

namespace sha3 {
namespace {

constexpr size_t kLongestString = 1024;  // UTF-16 units, each at most three bytes of UTF-8

// Bytes, or a short string, which is cheaper to encode here than in JavaScript.
class Message {
 public:
  Message(Arguments &arguments, napi_value value) {
    if (arguments.TryView(value, napi_uint8_array, Access::kRead, &bytes_)) return;
    const bool is_string = napi_get_value_string_utf8(arguments.env(), value, text_, sizeof text_,
                                                      &text_length_) == napi_ok;
    arguments.Require(is_string && text_length_ <= 3 * kLongestString,
                      "expected bytes or a short string");
    bytes_ = {reinterpret_cast<uint8_t *>(text_), text_length_};
  }
  ~Message() {
    if (text_length_ > 0) wipe(text_, text_length_);
  }
  Bytes bytes() const { return bytes_; }

 private:
  Bytes bytes_;
  size_t text_length_ = 0;
  // The slack makes a string that was cut short show as too long.
  alignas(8) char text_[3 * kLongestString + 8];
};

class Absorb {
 public:
  explicit Absorb(Arguments &a) : state_(a, a[0], Access::kReadWrite), message_(a, a[1]) {}
  const char *Run() {
    if (!state_.takes_input()) return kSqueezing;
    state_.Absorb(message_.bytes());
    state_.Store();
    return nullptr;
  }

 private:
  State state_;
  Message message_;
};

class Hash {
 public:
  explicit Hash(Arguments &a)
      : state_(a, a[0], Access::kRead), message_(a, a[1]), output_(a.View(a[2], Access::kWrite)) {}
  const char *Run() { return state_.Hash(message_.bytes(), output_); }

 private:
  State state_;
  Message message_;
  Bytes output_;
};

Napi::Value HashToHex(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  State state(arguments, arguments[0], Access::kRead);
  const Message message(arguments, arguments[1]);
  const size_t length = arguments.Size(arguments[2], kLongestHex);
  if (!arguments.ok()) return {};
  uint8_t digest[kLongestHex] = {};
  const char *problem = state.Hash(message.bytes(), {digest, length});
  return arguments.Require(problem == nullptr, problem) ? TakeAsHex(info.Env(), digest, length)
                                                        : Napi::Value();
}

class Squeeze {
 public:
  explicit Squeeze(Arguments &a)
      : state_(a, a[0], Access::kReadWrite), output_(a.View(a[1], Access::kWrite)) {}
  const char *Run() {
    if (!state_.is_sponge()) return "only a sponge can be squeezed";
    sponge_squeeze(state_.kernels().keccak.single, state_.keccak(), output_.data, output_.length);
    state_.Store();
    return nullptr;
  }

 private:
  State state_;
  Bytes output_;
};

class StartCubeHash {
 public:
  explicit StartCubeHash(Arguments &a) : state_(a, a[0], Access::kReadWrite) {}
  const char *Run() {
    if (state_.is_sponge()) return "expected a CubeHash state";
    cubehash_start(state_.kernels().cubehash, state_.cube());
    state_.Store();
    return nullptr;
  }

 private:
  State state_;
};

class Permute {
 public:
  explicit Permute(Arguments &a)
      : single_(a.Bound<backend>().keccak.single),
        bytes_(a.View(a[0], Access::kReadWrite)),
        rounds_(static_cast<unsigned>(a.Size(a[1], KECCAK_ROUNDS))) {}
  const char *Run() {
    if (bytes_.length != KECCAK_BYTES) return "a state has the wrong size";
    uint64_t words[KECCAK_WORDS];
    memcpy(words, bytes_.data, sizeof words);
    single_->permute(words, rounds_);
    memcpy(bytes_.data, words, sizeof words);
    wipe(words, sizeof words);
    return nullptr;
  }

 private:
  const keccak_single *single_;
  Bytes bytes_;
  unsigned rounds_;
};

Napi::Value Equal(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  const Bytes a = arguments.View(arguments[0], Access::kRead);
  const Bytes b = arguments.View(arguments[1], Access::kRead);
  if (!arguments.ok()) return {};
  return Napi::Boolean::New(info.Env(),
                            a.length == b.length && equal_bytes(a.data, b.data, a.length));
}

}  // namespace

void ExportSingle(Napi::Object target, const backend *kernels) {
  Export<RunNow<Absorb>>(target, "absorb", kernels);
  Export<RunNow<Hash>>(target, "hash", kernels);
  Export<HashToHex>(target, "hashToHex", kernels);
  Export<RunNow<Squeeze>>(target, "squeeze", kernels);
  Export<Job<Squeeze>::Start>(target, "squeezeAsync", kernels);
  Export<RunNow<StartCubeHash>>(target, "startCubeHash", kernels);
  Export<RunNow<Permute>>(target, "permute", kernels);
  Export<Equal>(target, "equal", kernels);
}

}  // namespace sha3
