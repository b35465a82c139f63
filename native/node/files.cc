// Reads many small files in one job. Through node:fs each would take four trips to the pool, which
// cost several times as much as hashing it.
//
// The calls are libuv's, so that a path means just what it does to node:fs on every system.
// Whatever is not plain sailing is left to JavaScript, which knows how to wait and what error to
// give.
#include <uv.h>

#include "node/exports.h"
#include "node/operation.h"

// Looked up, not linked, since some hosts of Node-API have no libuv.
#ifdef _WIN32
#define FROM_HOST(name)              \
  reinterpret_cast<decltype(&name)>( \
      reinterpret_cast<void *>(GetProcAddress(GetModuleHandleW(nullptr), #name)))
#else
#pragma weak uv_fs_stat
#pragma weak uv_fs_open
#pragma weak uv_fs_read
#pragma weak uv_fs_close
#pragma weak uv_fs_req_cleanup
#define FROM_HOST(name) &name
#endif

namespace sha3 {
namespace {

class FileSystem {
 public:
  bool exists() const { return stat_ && open_ && read_ && close_ && clean_up_; }

  // 0 for anything but a regular file. Merely opening a FIFO would disturb its writer.
  uint64_t SizeOf(const char *path) {
    const bool is_regular = stat_(nullptr, &request_, path, nullptr) == 0 &&
                            (request_.statbuf.st_mode & S_IFMT) == S_IFREG;
    const uint64_t size = is_regular ? request_.statbuf.st_size : 0;
    clean_up_(&request_);
    return size;
  }

  // Asks for a byte more than `size`: a short read that stops at the size has met the end.
  bool ReadWhole(const char *path, uint8_t *target, size_t size) {
    const int file =
        Done(open_(nullptr, &request_, path, UV_FS_O_RDONLY | UV_FS_O_NONBLOCK, 0, nullptr));
    if (file < 0) return false;
    uv_buf_t buffer;
    buffer.base = reinterpret_cast<char *>(target);
    buffer.len = static_cast<unsigned>(size + 1);
    const int count = Done(read_(nullptr, &request_, file, &buffer, 1, -1, nullptr));
    Done(close_(nullptr, &request_, file, nullptr));
    return count == static_cast<int>(size);
  }

 private:
  int Done(int result) {
    clean_up_(&request_);
    return result;
  }

  decltype(&uv_fs_stat) stat_ = FROM_HOST(uv_fs_stat);
  decltype(&uv_fs_open) open_ = FROM_HOST(uv_fs_open);
  decltype(&uv_fs_read) read_ = FROM_HOST(uv_fs_read);
  decltype(&uv_fs_close) close_ = FROM_HOST(uv_fs_close);
  decltype(&uv_fs_req_cleanup) clean_up_ = FROM_HOST(uv_fs_req_cleanup);
  uv_fs_t request_;
};

class ReadFiles {
 public:
  explicit ReadFiles(Arguments &a)
      : paths_(a.View(a[0], Access::kReadWrite)),
        contents_(a.View(a[1], Access::kOverwrite)),
        ends_(a.Doubles(a[2], Access::kReadWrite)),
        largest_(a.Size(a[3], INT32_MAX - 1)) {}

  sha3_problem Run(const backend *) {
    FileSystem files;
    const char *path = reinterpret_cast<const char *>(paths_.data), *last = path + paths_.length;
    if (path != last && last[-1] != '\0') return "a path has no end";
    size_t end = 0;
    for (size_t at = 0; at < ends_.length && path != last; at += sizeof(double)) {
      const uint64_t size = files.exists() && *path != '\0' ? files.SizeOf(path) : 0;
      if (size > 0 && size <= largest_) {
        if (size >= contents_.length - end) break;
        if (files.ReadWhole(path, contents_.data + end, size)) end += size;
      }
      const double number = static_cast<double>(end);
      memcpy(ends_.data + at, &number, sizeof number);
      path += strlen(path) + 1;
    }
    return nullptr;
  }

 private:
  Bytes paths_;  // taken as writable, which gets a private copy even of shared memory
  Bytes contents_, ends_;
  size_t largest_;
};

}  // namespace

void ExportFiles(Napi::Object target) {
  Export<Job<ReadFiles>::Start>(target, "readFilesAsync", nullptr);
}

}  // namespace sha3
