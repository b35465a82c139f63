// Hashes many short messages with a tree hash. One of them has too few leaves to fill the lanes, so
// the leaves of all go side by side, and then their roots. lib/core/engine.ts describes the tree.
#include <cstdlib>

#include "node/exports.h"
#include "node/operation.h"
#include "platform.h"

namespace sha3 {
namespace {

// About as much as stays in a core's cache between the copy and the hash.
constexpr size_t kBytesARound = 512 << 10;
const char kNoMemory[] = "out of memory";

class GrowingBytes {
 public:
  GrowingBytes() = default;
  GrowingBytes(const GrowingBytes &) = delete;
  GrowingBytes &operator=(const GrowingBytes &) = delete;
  ~GrowingBytes() { std::free(data_); }

  sha3_span span() const { return {data_ == nullptr ? no_bytes : data_, length_}; }
  bool has_failed() const { return has_failed_; }
  void Clear() { length_ = 0; }

  bool Extend(size_t count) {
    if (count > capacity_ - length_) {
      const size_t capacity = 2 * (length_ + count);
      void *larger = count < SIZE_MAX / 2 - length_ ? std::realloc(data_, capacity) : nullptr;
      has_failed_ |= larger == nullptr;
      if (larger == nullptr) return false;
      data_ = static_cast<uint8_t *>(larger);
      capacity_ = capacity;
    }
    length_ += count;
    return true;
  }

  void Append(const void *bytes, size_t count) {
    if (count > 0 && Extend(count)) memcpy(data_ + length_ - count, bytes, count);
  }

 private:
  uint8_t *data_ = nullptr;
  size_t length_ = 0, capacity_ = 0;
  bool has_failed_ = false;
};

// The nodes of one kind: written back to back, hashed in one call, and then read in the same order.
class Nodes {
 public:
  Nodes(sha3_span start, size_t digest_length) : start_(start), digest_length_(digest_length) {}

  void Begin() {
    const double offset = static_cast<double>(data_.span().length);
    offsets_.Append(&offset, sizeof offset);
  }

  void Append(const uint8_t *bytes, size_t count) { data_.Append(bytes, count); }

  sha3_problem Hash(const backend *kernels) {
    const size_t count = offsets_.span().length / sizeof(double);
    if (count == 0) return offsets_.has_failed() ? kNoMemory : nullptr;
    Begin();
    digests_.Clear();
    if (data_.has_failed() || offsets_.has_failed() || count > SIZE_MAX / digest_length_ ||
        !digests_.Extend(count * digest_length_)) {
      return kNoMemory;
    }
    const auto *offsets = reinterpret_cast<const double *>(offsets_.span().data);
    const sha3_batch batch = {start_, data_.span(),    offsets,       count + 1,
                              0,      digests_.span(), digest_length_};
    data_.Clear();
    offsets_.Clear();
    taken_ = 0;
    return sha3_hash_many(kernels, &batch, 0, 1);
  }

  const uint8_t *TakeDigests(size_t count) {
    taken_ += count;
    return digests_.span().data + (taken_ - count) * digest_length_;
  }

 private:
  const sha3_span start_;
  const size_t digest_length_;
  GrowingBytes data_, offsets_, digests_;
  size_t taken_ = 0;
};

class HashTrees {
 public:
  explicit HashTrees(Arguments &a)
      : data_(a.View(a[0], Access::kRead)),
        offsets_(a.Doubles(a[1], Access::kReadWrite)),
        output_(a.View(a[2], Access::kWrite)),
        digest_length_(a.Size(a[3])),
        only_node_(a.View(a[4], Access::kRead)),
        root_(a.View(a[5], Access::kRead)),
        leaf_(a.View(a[6], Access::kRead)),
        head_size_(a.Size(a[7])),
        leaf_size_(a.Size(a[8])),
        chaining_length_(a.Size(a[9], 64)),
        suffix_(a.View(a[10], Access::kRead)),
        opening_(a.View(a[11], Access::kRead)),
        closing_(a.View(a[12], Access::kRead)) {}

  sha3_problem Run(const backend *kernels) const {
    sha3_problem problem = Check();
    Nodes only_nodes(only_node_, digest_length_), roots(root_, digest_length_),
        leaves(leaf_, chaining_length_);
    for (size_t first = 0, end = 0; problem == nullptr && first < Count(); first = end) {
      for (; end < Count() && Offset(end) - Offset(first) < kBytesARound; end++) {
        WriteLowestNodes(end, &only_nodes, &leaves);
      }
      problem = leaves.Hash(kernels);
      for (size_t i = first; problem == nullptr && i < end; i++) {
        if (!IsOneNode(i)) WriteRoot(i, &leaves, &roots);
      }
      if (problem == nullptr) problem = roots.Hash(kernels);
      if (problem == nullptr) problem = only_nodes.Hash(kernels);
      for (size_t i = first; problem == nullptr && i < end; i++) {
        const uint8_t *digest = (IsOneNode(i) ? only_nodes : roots).TakeDigests(1);
        memcpy(output_.data + i * digest_length_, digest, digest_length_);
      }
    }
    return problem;
  }

 private:
  sha3_problem Check() const {
    if (digest_length_ == 0 || leaf_size_ == 0 || chaining_length_ == 0) return "a size is zero";
    if (output_.length % digest_length_ != 0 || offsets_.length / sizeof(double) != Count() + 1) {
      return "wrong number of offsets";
    }
    double least = 0;
    for (size_t i = 0; i <= Count(); least = Number(i++)) {
      if (!(Number(i) >= least && Number(i) <= static_cast<double>(data_.length))) {
        return "an offset is out of bounds";
      }
    }
    return nullptr;
  }

  size_t Count() const { return output_.length / digest_length_; }
  double Number(size_t i) const { return reinterpret_cast<const double *>(offsets_.data)[i]; }
  size_t Offset(size_t i) const { return static_cast<size_t>(Number(i)); }

  // From here on, a message includes the suffix.
  size_t Length(size_t i) const { return Offset(i + 1) - Offset(i) + suffix_.length; }
  bool IsOneNode(size_t i) const { return head_size_ > 0 && Length(i) <= head_size_; }

  // Begins a node with up to `most` bytes of message `i`.
  void Write(size_t i, size_t from, size_t most, Nodes *nodes) const {
    const size_t own = Length(i) - suffix_.length, to = from + min_size(most, Length(i) - from);
    nodes->Begin();
    if (from < own) nodes->Append(data_.data + Offset(i) + from, min_size(to, own) - from);
    if (from < own) from = own;
    if (from < to) nodes->Append(suffix_.data + (from - own), to - from);
  }

  void WriteLowestNodes(size_t i, Nodes *only_nodes, Nodes *leaves) const {
    if (IsOneNode(i)) Write(i, 0, head_size_, only_nodes);
    for (size_t at = head_size_; at < Length(i); at += leaf_size_) Write(i, at, leaf_size_, leaves);
  }

  void WriteRoot(size_t i, Nodes *leaves, Nodes *roots) const {
    const size_t count = (Length(i) - head_size_ + leaf_size_ - 1) / leaf_size_;
    Write(i, 0, head_size_, roots);
    roots->Append(opening_.data, opening_.length);
    roots->Append(leaves->TakeDigests(count), count * chaining_length_);
    // SP 800-185's right_encode, which is RFC 9861's length_encode for all but zero.
    uint8_t encoded[sizeof count + 1], digits = 0;
    for (size_t rest = count; digits == 0 || rest > 0; rest >>= 8) {
      encoded[sizeof count - ++digits] = static_cast<uint8_t>(rest);
    }
    encoded[sizeof count] = digits;
    roots->Append(encoded + sizeof count - digits, digits + size_t{1});
    roots->Append(closing_.data, closing_.length);
  }

  Bytes data_;
  Bytes offsets_;  // taken as writable, which gets a private copy even of shared memory
  Bytes output_;
  size_t digest_length_;
  Bytes only_node_, root_, leaf_;
  size_t head_size_, leaf_size_, chaining_length_;
  Bytes suffix_, opening_, closing_;
};

}  // namespace

void ExportTrees(Napi::Object target, const backend *kernels) {
  Export<Job<HashTrees>::Start>(target, "hashTreesAsync", kernels);
}

}  // namespace sha3
