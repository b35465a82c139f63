// Functions on one state.
#include "node/exports.h"
#include "node/operation.h"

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
  explicit Absorb(Arguments &a) : state_(a.View(a[0], Access::kReadWrite)), message_(a, a[1]) {}
  sha3_problem Run(const backend *kernels) {
    return sha3_absorb(kernels, state_, message_.bytes());
  }

 private:
  Bytes state_;
  Message message_;
};

class Hash {
 public:
  explicit Hash(Arguments &a)
      : state_(a.View(a[0], Access::kRead)),
        message_(a, a[1]),
        output_(a.View(a[2], Access::kWrite)) {}
  sha3_problem Run(const backend *kernels) {
    return sha3_hash(kernels, state_, message_.bytes(), output_);
  }

 private:
  Bytes state_;
  Message message_;
  Bytes output_;
};

// Out of line, so that a call with no such argument does not set up the room for its text.
NEVER_INLINE sha3_problem HashFrameWithEnding(Arguments &a, sha3_frame *frame) {
  const Message message(a, a[1]);
  const sha3_span ending = message.bytes();
  return a.ok() ? sha3_hash_frame(&a.Bound<backend>(), frame, &ending) : nullptr;
}

Napi::Value HashFrame(const Napi::CallbackInfo &info) {
  Arguments a(info);
  sha3_frame *frame = a.Whole<sha3_frame>(a[0]);
  if (frame == nullptr) return {};
  const sha3_problem problem = a.count() > 1 ? HashFrameWithEnding(a, frame)
                                             : sha3_hash_frame(&a.Bound<backend>(), frame, nullptr);
  if (!a.Require(problem == nullptr, problem) || !frame->wants_hex) return {};
  napi_value text = nullptr;
  napi_create_string_latin1(a.env(), reinterpret_cast<char *>(frame->output),
                            2 * min_size(frame->output_length, SHA3_FRAME_OUTPUT), &text);
  return Napi::Value(a.env(), text);
}

class Squeeze {
 public:
  explicit Squeeze(Arguments &a)
      : state_(a.View(a[0], Access::kReadWrite)), output_(a.View(a[1], Access::kWrite)) {}
  sha3_problem Run(const backend *kernels) { return sha3_squeeze(kernels, state_, output_); }

 private:
  Bytes state_, output_;
};

class StartCubeHash {
 public:
  explicit StartCubeHash(Arguments &a) : state_(a.View(a[0], Access::kReadWrite)) {}
  sha3_problem Run(const backend *kernels) { return sha3_start_cubehash(kernels, state_); }

 private:
  Bytes state_;
};

class Permute {
 public:
  explicit Permute(Arguments &a)
      : words_(a.View(a[0], Access::kReadWrite)), rounds_(a.Size(a[1])) {}
  sha3_problem Run(const backend *kernels) { return sha3_permute(kernels, words_, rounds_); }

 private:
  Bytes words_;
  size_t rounds_;
};

Napi::Value Equal(const Napi::CallbackInfo &info) {
  Arguments a(info);
  const Bytes first = a.View(a[0], Access::kRead), second = a.View(a[1], Access::kRead);
  if (!a.ok()) return {};
  return Napi::Boolean::New(info.Env(), sha3_equal(first, second));
}

}  // namespace

void ExportSingle(Napi::Object target, const backend *kernels) {
  Export<RunNow<Absorb>>(target, "absorb", kernels);
  Export<RunNow<Hash>>(target, "hash", kernels);
  Export<HashFrame>(target, "hashFrame", kernels);
  Export<RunNow<Squeeze>>(target, "squeeze", kernels);
  Export<Job<Squeeze>::Start>(target, "squeezeAsync", kernels);
  Export<RunNow<StartCubeHash>>(target, "startCubeHash", kernels);
  Export<RunNow<Permute>>(target, "permute", kernels);
  Export<Equal>(target, "equal", kernels);
}

}  // namespace sha3
