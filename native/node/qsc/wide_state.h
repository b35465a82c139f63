// A sponge on QSC's permutation, or a KPA tree, whose bytes JavaScript owns.
#ifndef SHA3_NODE_QSC_WIDE_STATE_H
#define SHA3_NODE_QSC_WIDE_STATE_H

#include "dispatch/backend.h"
#include "node/arguments.h"
#include "qsc/wide/kpa.h"

namespace sha3 {

// Like State, it works on a checked private copy. The size tells the two kinds apart.
class WideState {
 public:
  WideState(Arguments &arguments, Access access)
      : kernels_(&arguments.Bound<backend>().keccak), home_(arguments.View(arguments[0], access)) {
    if (!is_tree() && home_.length != sizeof sponge_) home_ = {};
    memcpy(bytes(), home_.data, home_.length);
    arguments.Require(
        home_.length > 0 && (is_tree() ? kpa_is_valid(&tree_) : wide_sponge_is_valid(&sponge_)),
        "a state is corrupt");
  }
  WideState(const WideState &) = delete;
  WideState &operator=(const WideState &) = delete;
  ~WideState() { wipe(bytes(), home_.length); }

  void Store() { memcpy(home_.data, bytes(), home_.length); }

  bool is_keyed() const { return is_tree() || sponge_.is_keyed; }
  bool takes_input() const { return is_tree() || !sponge_.squeezing; }

  void Key(Bytes key, Bytes name, Bytes customization) {
    if (is_tree()) {
      kpa_key(kernels_, &tree_, AsString(key), AsString(customization));
    } else {
      wide_sponge_key(kernels_->single, &sponge_, AsString(key), AsString(name),
                      AsString(customization));
    }
  }

  void Absorb(Bytes message) {
    if (is_tree()) {
      kpa_absorb(kernels_, &tree_, message.data, message.length);
    } else {
      wide_sponge_absorb(kernels_->single, &sponge_, message.data, message.length);
    }
  }

  // A keyed state ends its message and awaits another. A plain one gives its next bytes.
  void Output(Bytes output) {
    if (is_tree()) {
      kpa_finish(kernels_, &tree_, output.data, output.length);
    } else if (is_keyed()) {
      wide_sponge_finish(kernels_->single, &sponge_, output.data, output.length);
    } else {
      wide_sponge_squeeze(kernels_->single, &sponge_, output.data, output.length);
    }
  }

  // Needs a keyed state.
  bool FinishMany(const packed_messages *messages, uint8_t *output, size_t tag_length) const {
    return is_tree() ? kpa_finish_many(kernels_, &tree_, messages, output, tag_length)
                     : wide_sponge_finish_many(kernels_, &sponge_, messages, output, tag_length);
  }

 private:
  static wide_string AsString(Bytes bytes) { return {bytes.data, bytes.length}; }
  bool is_tree() const { return home_.length == sizeof tree_; }
  void *bytes() { return is_tree() ? static_cast<void *>(&tree_) : &sponge_; }

  const keccak_kernels *kernels_;
  Bytes home_;
  union {
    wide_sponge sponge_;
    kpa tree_;
  };
};

static_assert(sizeof(wide_sponge) == 408 && offsetof(wide_sponge, words) == 208 &&
                  sizeof(kpa) == 1616 && offsetof(kpa, words) == 16,
              "lib/qsc/keccak/layout.ts depends on this layout");

}  // namespace sha3

#endif
