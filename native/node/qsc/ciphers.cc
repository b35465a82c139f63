// CSX, RCS and QMAC over states that JavaScript owns.
#include "dispatch/cpu.h"
#include "node/operation.h"
#include "node/qsc/exports.h"
#include "qsc/cipher/cipher.h"

namespace sha3 {
namespace {

static_assert(sizeof(cipher) == 1456 && offsetof(cipher, stream.counter) == 16,
              "lib/qsc/ciphers/native.ts has the same layout");

// Works on a copy of the state in the first argument, which neither an output that overlaps it nor
// another thread can change after it was checked.
template <typename State>
class OnState {
 protected:
  explicit OnState(Arguments &arguments) : home_(arguments.View(arguments[0], Access::kReadWrite)) {
    static const unsigned working = find_cipher_kernels(cpu_features());
    arguments.Require(choose_cipher_kernels(&kernels_, &arguments.Bound<backend>(), working),
                      "a cipher failed its self-test, so the binary is damaged");
    if (arguments.Require(home_.length == sizeof state_, "expected a state")) {
      copy_bytes(&state_, home_.data, sizeof state_);
    }
  }

  ~OnState() { wipe(&state_, sizeof state_); }

  const char *Save() {
    copy_bytes(home_.data, &state_, sizeof state_);
    cipher_wipe_stack();
    return nullptr;
  }

  cipher_kernels kernels_;
  State state_;

 private:
  Bytes home_;
};

// The key, nonce and info, which follow the state.
cipher_secrets ReadSecrets(Arguments &arguments) {
  const auto read = [&](size_t index) {
    const Bytes bytes = arguments.View(arguments[index], Access::kReadSecret);
    return wide_string{bytes.data, bytes.length};
  };
  return {read(1), read(2), read(3)};
}

// (state, key, nonce, info, algorithm, mode)
class StartCipher : OnState<cipher> {
 public:
  explicit StartCipher(Arguments &arguments)
      : OnState(arguments),
        secrets_(ReadSecrets(arguments)),
        algorithm_(static_cast<unsigned>(arguments.Size(arguments[4], UINT8_MAX))),
        mode_(static_cast<unsigned>(arguments.Size(arguments[5], UINT8_MAX))) {}

  sha3_problem Run(const backend *) {
    return cipher_start(&kernels_, &state_, algorithm_, mode_, &secrets_) ? Save()
                                                                          : "no such cipher";
  }

 private:
  cipher_secrets secrets_;
  unsigned algorithm_, mode_;
};

class OnCipher : protected OnState<cipher> {
 protected:
  explicit OnCipher(Arguments &arguments) : OnState(arguments) {
    arguments.Require(arguments.ok() && cipher_is_valid(&state_), "expected a cipher's state");
  }

  // A wrong tag leaves the output as it was and wipes the state, which is how JavaScript learns it.
  bool Crypt(const uint8_t *input, uint8_t *output, size_t length, bool encrypts, bool is_final) {
    bool is_genuine = true;
    if (encrypts) {
      cipher_encrypt(&kernels_, &state_, input, output, length, is_final);
    } else if (cipher_authenticate(&kernels_, &state_, input, length, is_final)) {
      cipher_decrypt(&kernels_, &state_, input, output, length);
    } else {
      is_genuine = false;
      wipe(&state_, sizeof state_);
    }
    Save();
    return is_genuine;
  }
};

// (state, data)
class Associate : OnCipher {
 public:
  explicit Associate(Arguments &arguments)
      : OnCipher(arguments), data_(arguments.View(arguments[1], Access::kRead)) {}

  sha3_problem Run(const backend *) {
    cipher_associate(&kernels_, &state_, data_.data, data_.length);
    return Save();
  }

 private:
  Bytes data_;
};

// (state, input, output, encrypts, isFinal), where a final ciphertext includes its tag
template <bool kIsJob>
class Transform : OnCipher {
 public:
  explicit Transform(Arguments &arguments)
      : OnCipher(arguments),
        input_(arguments.View(arguments[1], Access::kReadSecret)),
        output_(arguments.View(arguments[2], Access::kWrite)),
        encrypts_(arguments.Flag(arguments[3])),
        is_final_(arguments.Flag(arguments[4])) {}

  sha3_problem Run(const backend *) {
    const size_t length = (encrypts_ ? input_ : output_).length;
    const size_t sealed_length = (encrypts_ ? output_ : input_).length;
    if (sealed_length != length + (is_final_ ? state_.tag_length : 0)) return "wrong output length";
    // A job's output is a copy, which is delivered whether or not it was written.
    if (!Crypt(input_.data, output_.data, length, encrypts_, is_final_) && kIsJob) {
      memset(output_.data, 0, output_.length);
    }
    return nullptr;
  }

 private:
  Bytes input_, output_;
  bool encrypts_, is_final_;
};

// (state, buffer, start, headerLength, textLength, encrypts): a whole message, in place
class TransformPacket : OnCipher {
 public:
  explicit TransformPacket(Arguments &arguments)
      : OnCipher(arguments),
        buffer_(arguments.View(arguments[1], Access::kReadWrite)),
        start_(arguments.Size(arguments[2], buffer_.length)),
        header_length_(arguments.Size(arguments[3], min_size(buffer_.length - start_, UINT32_MAX))),
        length_(arguments.Size(arguments[4], buffer_.length - start_ - header_length_)),
        encrypts_(arguments.Flag(arguments[5])) {}

  sha3_problem Run(const backend *) {
    const size_t text_start = start_ + header_length_;
    if (buffer_.length - text_start - length_ < state_.tag_length) return "no room for the tag";
    cipher_associate(&kernels_, &state_, buffer_.data + start_, header_length_);
    Crypt(buffer_.data + text_start, buffer_.data + text_start, length_, encrypts_, true);
    return nullptr;
  }

 private:
  Bytes buffer_;
  size_t start_, header_length_, length_;
  bool encrypts_;
};

// (state, key, nonce, info, rate)
class StartQmac : OnState<qmac> {
 public:
  explicit StartQmac(Arguments &arguments)
      : OnState(arguments), secrets_(ReadSecrets(arguments)), rate_(arguments.Size(arguments[4])) {}

  sha3_problem Run(const backend *) {
    if (rate_ != 72 && rate_ != 136) return "no such rate";
    qmac_start(kernels_.keccak, &state_, static_cast<unsigned>(rate_), &secrets_);
    return Save();
  }

 private:
  cipher_secrets secrets_;
  size_t rate_;
};

// (state, data, tag), where an empty `tag` asks for none
class FeedQmac : OnState<qmac> {
 public:
  explicit FeedQmac(Arguments &arguments)
      : OnState(arguments),
        data_(arguments.View(arguments[1], Access::kRead)),
        tag_(arguments.View(arguments[2], Access::kWrite)) {}

  sha3_problem Run(const backend *) {
    if (tag_.length != 0 && tag_.length != QMAC_BLOCK) return "wrong tag length";
    qmac_feed(kernels_.qmac, &state_, data_.data, data_.length);
    if (tag_.length != 0) qmac_tag(&state_, tag_.data);
    return Save();
  }

 private:
  Bytes data_, tag_;
};

}  // namespace

void ExportCiphers(Napi::Object target, const backend *kernels) {
  Export<RunNow<StartCipher>>(target, "cipherStart", kernels);
  Export<RunNow<Associate>>(target, "cipherAssociate", kernels);
  Export<RunNow<Transform<false>>>(target, "cipherTransform", kernels);
  Export<Job<Transform<true>>::Start>(target, "cipherTransformAsync", kernels);
  Export<RunNow<TransformPacket>>(target, "cipherTransformPacket", kernels);
  Export<RunNow<StartQmac>>(target, "qmacStart", kernels);
  Export<RunNow<FeedQmac>>(target, "qmacFeed", kernels);
}

}  // namespace sha3
