// A sponge or a CubeHash whose bytes JavaScript owns.
#ifndef SHA3_NODE_STATE_H
#define SHA3_NODE_STATE_H

#include "dispatch/backend.h"
#include "keccak/sponge.h"
#include "node/arguments.h"

namespace sha3 {

constexpr const char *kSqueezing = "a state takes no input after output";
constexpr const char *kWrongLength = "an output has the wrong size";

// Works on a checked private copy, so that nothing can change a field after its check.
class State {
 public:
  State() = default;
  State(Arguments &arguments, napi_value value, Access access) { Load(arguments, value, access); }
  State(const State &) = delete;
  State &operator=(const State &) = delete;
  ~State() {
    if (backend_ != nullptr) wipe(&copy_, sizeof copy_);
  }

  void Load(Arguments &arguments, napi_value value, Access access) {
    Load(arguments, arguments.View(value, access));
  }

  void Load(Arguments &arguments, Bytes home) {
    backend_ = &arguments.Bound<backend>();
    home_ = home;
    copy_.keccak.kind = 0;
    if (!arguments.Require(home_.length == sizeof copy_, "a state has the wrong size")) return;
    memcpy(&copy_, home_.data, sizeof copy_);
    arguments.Require(is_sponge() ? sponge_is_valid(&copy_.keccak) : cubehash_is_valid(&copy_.cube),
                      "a state is corrupt");
  }

  void Store() const { memcpy(home_.data, &copy_, sizeof copy_); }

  bool is_sponge() const { return copy_.keccak.kind == SPONGE_KIND; }
  bool takes_input() const { return !is_sponge() || !copy_.keccak.squeezing; }
  bool can_give(size_t length) const {
    return is_sponge() || (copy_.cube.kind == CUBEHASH_KIND && length == copy_.cube.digest_length);
  }
  sponge *keccak() { return &copy_.keccak; }
  cubehash *cube() { return &copy_.cube; }
  const backend &kernels() const { return *backend_; }

  void Absorb(Bytes message) {
    if (is_sponge()) {
      sponge_absorb(backend_->keccak.single, keccak(), message.data, message.length);
    } else {
      cubehash_absorb(backend_->cubehash, cube(), message.data, message.length);
    }
  }

  // Uses the copy up. Returns a problem, or null.
  const char *Hash(Bytes message, Bytes output) {
    if (!takes_input()) return kSqueezing;
    if (!can_give(output.length)) return kWrongLength;
    Absorb(message);
    if (is_sponge()) {
      sponge_finish(backend_->keccak.single, keccak(), output.data, output.length);
    } else {
      cubehash_finish(backend_->cubehash, cube(), output.data);
    }
    return nullptr;
  }

 private:
  union {
    sponge keccak;
    cubehash cube;
  } copy_;
  Bytes home_;
  const backend *backend_ = nullptr;
};

static_assert(sizeof(sponge) == 224 && offsetof(sponge, words) == 24 &&
                  offsetof(cubehash, words) == 24,
              "lib/engine/layout.ts depends on this layout");

}  // namespace sha3

#endif
