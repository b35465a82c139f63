// One HKDS message in one call. As in staged.cc, one ArrayBuffer holds all of the arguments.
#include "node/operation.h"
#include "node/qsc/exports.h"
#include "node/state.h"
#include "qsc/hkds/message.h"

namespace sha3 {
namespace {

// lib/hkds/single.ts has the same offsets.
struct Stage {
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
      : kernels_(&a.Bound<backend>().keccak), stage_(a.Whole<Stage>(a[0])) {
    if (!a.ok()) return;
    message_ = stage_->message;
    server_ = stage_->server;
    has_tag_ = stage_->has_tag;
    if (!a.Require(hkds_server_is_valid(&server_), "a state is corrupt") || !has_tag_) return;
    mac_.Load(a, {stage_->mac, sizeof stage_->mac});
    a.Require(mac_.is_sponge() && mac_.takes_input(), "expected a sponge that takes input");
  }

  ~Decrypt() { wipe(&server_, sizeof server_); }

  const char *Run() {
    sponge *mac = has_tag_ ? mac_.keccak() : nullptr;
    stage_->is_genuine = hkds_decrypt(kernels_, &server_, &message_, mac, stage_->plaintext);
    return nullptr;
  }

 private:
  const keccak_kernels *kernels_;
  Stage *stage_;
  hkds_message message_;
  hkds_server server_;
  bool has_tag_ = false;
  State mac_;
};

}  // namespace

void ExportHkds(Napi::Object target, const backend *kernels) {
  Export<RunNow<Decrypt>>(target, "hkdsDecrypt", kernels);
}

}  // namespace sha3
