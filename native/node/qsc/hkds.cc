// One HKDS message in one call. As with `sha3_frame`, one ArrayBuffer holds all of the arguments.
#include "node/operation.h"
#include "node/qsc/exports.h"
#include "qsc/hkds/message.h"

namespace sha3 {
namespace {

// lib/hkds/single.ts has the same offsets.
struct Frame {
  hkds_message message;
  uint8_t plaintext[HKDS_BLOCK];
  uint8_t mac[sizeof(sponge)];
  uint8_t has_tag;
  uint8_t is_genuine;
  hkds_server server;
};

// Works on private copies, which another thread cannot change after their check.
class Decrypt {
 public:
  explicit Decrypt(Arguments &a)
      : kernels_(&a.Bound<backend>().keccak), frame_(a.Whole<Frame>(a[0])) {
    if (!a.ok()) return;
    message_ = frame_->message;
    server_ = frame_->server;
    has_tag_ = frame_->has_tag;
    if (!a.Require(hkds_server_is_valid(&server_), "a state is corrupt") || !has_tag_) return;
    memcpy(&mac_, frame_->mac, sizeof mac_);
    a.Require(sponge_is_valid(&mac_) && !mac_.squeezing, "expected a sponge that takes input");
  }

  ~Decrypt() {
    wipe(&server_, sizeof server_);
    if (has_tag_) wipe(&mac_, sizeof mac_);
  }

  sha3_problem Run(const backend *) {
    sponge *mac = has_tag_ ? &mac_ : nullptr;
    frame_->is_genuine = hkds_decrypt(kernels_, &server_, &message_, mac, frame_->plaintext);
    return nullptr;
  }

 private:
  const keccak_kernels *kernels_;
  Frame *frame_;
  hkds_message message_;
  hkds_server server_;
  bool has_tag_ = false;
  sponge mac_;
};

}  // namespace

void ExportHkds(Napi::Object target, const backend *kernels) {
  Export<RunNow<Decrypt>>(target, "hkdsDecrypt", kernels);
}

}  // namespace sha3
