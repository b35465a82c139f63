// Checked access to a call's arguments. The library validates what users pass before it calls the
// addon; these checks make sure that no other caller can crash the process either.
#ifndef SHA3_NODE_ARGUMENTS_H
#define SHA3_NODE_ARGUMENTS_H

#include <napi.h>

#include "node/loans.h"

namespace sha3 {

// After a failure, every accessor still returns something harmless. Check ok() before the work.
class Arguments {
 public:
  // With `loans`, the memory that is returned stays valid off the main thread.
  explicit Arguments(const Napi::CallbackInfo &info, Loans *loans = nullptr)
      : info_(info), loans_(loans) {}

  napi_value operator[](size_t index) const { return info_[index]; }
  size_t count() const { return info_.Length(); }
  napi_env env() const { return info_.Env(); }
  bool ok() const { return ok_; }

  // What the function was bound to when it was created.
  template <typename T>
  const T &Bound() const {
    return *static_cast<const T *>(info_.Data());
  }

  // Throws a TypeError in JavaScript unless the condition holds or one was thrown already.
  bool Require(bool condition, const char *problem) {
    if (!condition && ok_) {
      ok_ = false;
      napi_throw_type_error(env(), "ERR_SHA3_NATIVE_ARGUMENT", problem);
    }
    return ok_;
  }

  // Returns false, and throws nothing, if the value is not an array of that type.
  bool TryView(napi_value value, napi_typedarray_type wanted, Access access, Bytes *bytes) {
    // Node-API leaves this alone for a kind of array that it has no name for, such as Float16Array.
    napi_typedarray_type type = napi_int8_array;
    size_t length = 0;
    void *data = nullptr;
    if (napi_get_typedarray_info(env(), value, &type, &length, &data, nullptr, nullptr) !=
            napi_ok ||
        type != wanted) {
      return false;
    }
    if (length == 0 || data == nullptr) return true;
    *bytes = {static_cast<uint8_t *>(data), type == napi_float64_array ? length * 8 : length};
    if (loans_ != nullptr) Require(loans_->Borrow(value, access, bytes), "out of memory");
    return true;
  }

  Bytes View(napi_value value, Access access) {
    Bytes bytes;
    Require(TryView(value, napi_uint8_array, access, &bytes), "expected a Uint8Array");
    return bytes;
  }

  Bytes Doubles(napi_value value, Access access) {
    Bytes bytes;
    Require(TryView(value, napi_float64_array, access, &bytes), "expected a Float64Array");
    return bytes;
  }

  // An ArrayBuffer that is exactly one `T`, or null. It is never lent to a job. Node 24 also takes
  // a SharedArrayBuffer here, so copy a field before checking it.
  template <typename T>
  T *Whole(napi_value value) {
    static_assert(alignof(T) == 1, "an ArrayBuffer may lie at any address");
    void *data = nullptr;
    size_t size = 0;
    napi_get_arraybuffer_info(env(), value, &data, &size);
    const bool fits = Require(data != nullptr && size == sizeof(T), "expected a frame");
    return fits ? static_cast<T *>(data) : nullptr;
  }

  size_t Size(napi_value value, size_t most = SIZE_MAX / 2) {
    double number = -1;
    napi_get_value_double(env(), value, &number);
    const bool in_range = number >= 0 && number <= static_cast<double>(most);
    const size_t size = in_range ? static_cast<size_t>(number) : 0;
    Require(in_range && static_cast<double>(size) == number, "expected a size within range");
    return size;
  }

  bool Flag(napi_value value) {
    bool flag = false;
    Require(napi_get_value_bool(env(), value, &flag) == napi_ok, "expected a boolean");
    return flag;
  }

  // Reads an array into `elements` and returns its length. A getter can run any code, so read
  // every array before taking any view.
  size_t Elements(napi_value array, napi_value *elements, size_t most) {
    uint32_t length = 0;
    Require(napi_get_array_length(env(), array, &length) == napi_ok && length <= most,
            "expected a short array");
    for (uint32_t i = 0; ok_ && i < length; i++) {
      Require(napi_get_element(env(), array, i, &elements[i]) == napi_ok, "unreadable array");
    }
    return ok_ ? length : 0;
  }

 private:
  const Napi::CallbackInfo &info_;
  Loans *loans_;
  bool ok_ = true;
};

}  // namespace sha3

#endif
