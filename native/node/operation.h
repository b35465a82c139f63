// Turns an operation into a JavaScript function that runs it at once, or on libuv's pool.
//
// An operation is a class with a constructor that takes Arguments, and with `Run(kernels)`, which
// does the work without touching Node-API and returns a problem or null.
#ifndef SHA3_NODE_OPERATION_H
#define SHA3_NODE_OPERATION_H

#include <new>

#include "node/arguments.h"

namespace sha3 {

template <typename Operation>
Napi::Value RunNow(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  Operation operation(arguments);
  if (arguments.ok()) {
    const char *problem = operation.Run(static_cast<const backend *>(info.Data()));
    arguments.Require(problem == nullptr, problem);
  }
  return {};
}

// Uses Node-API directly: in a worker that is being terminated every call can fail, and
// Napi::AsyncWorker treats some of those failures as fatal.
template <typename Operation>
class Job {
 public:
  static Napi::Value Start(const Napi::CallbackInfo &info) {
    napi_env env = info.Env();
    Job *job = new (std::nothrow) Job(info);
    napi_value name, promise;
    if (job != nullptr && job->ready_ &&
        napi_create_string_latin1(env, "sha3-native", NAPI_AUTO_LENGTH, &name) == napi_ok &&
        napi_create_async_work(env, nullptr, name, Execute, Complete, job, &job->work_) ==
            napi_ok &&
        napi_create_promise(env, &job->deferred_, &promise) == napi_ok &&
        napi_queue_async_work(env, job->work_) == napi_ok) {
      return Napi::Value(env, promise);
    }
    const bool has_thrown = job != nullptr && !job->ready_;
    delete job;
    if (!has_thrown) napi_throw_error(env, "ERR_SHA3_NATIVE_JOB", "could not start a job");
    return {};
  }

 private:
  explicit Job(const Napi::CallbackInfo &info)
      : env_(info.Env()),
        kernels_(static_cast<const backend *>(info.Data())),
        loans_(env_),
        operation_(Parse(info)) {}

  ~Job() {
    if (work_ != nullptr) napi_delete_async_work(env_, work_);
  }

  // Ends the life of the Arguments, which refer to the call, before the job outlives it.
  struct Parsed : Operation {
    Parsed(Arguments &&arguments, bool *ready) : Operation(arguments) { *ready = arguments.ok(); }
  };
  Parsed Parse(const Napi::CallbackInfo &info) { return Parsed(Arguments(info, &loans_), &ready_); }

  static void Execute(napi_env, void *data) {
    Job *job = static_cast<Job *>(data);
    job->problem_ = job->operation_.Run(job->kernels_);
  }

  static void Complete(napi_env env, napi_status, void *data) {
    Job *job = static_cast<Job *>(data);
    const char *problem = job->problem_;
    if (problem == nullptr && !job->loans_.Deliver())
      problem = "an output was transferred or resized";
    napi_value code, message, result;
    if (problem == nullptr) {
      if (napi_get_undefined(env, &result) == napi_ok)
        napi_resolve_deferred(env, job->deferred_, result);
    } else if (napi_create_string_latin1(env, "ERR_SHA3_NATIVE_JOB", NAPI_AUTO_LENGTH, &code) ==
                   napi_ok &&
               napi_create_string_latin1(env, problem, NAPI_AUTO_LENGTH, &message) == napi_ok &&
               napi_create_type_error(env, code, message, &result) == napi_ok) {
      napi_reject_deferred(env, job->deferred_, result);
    }
    delete job;
  }

  napi_env env_;
  const backend *kernels_;
  bool ready_ = false;
  Loans loans_;
  Parsed operation_;
  napi_async_work work_ = nullptr;
  napi_deferred deferred_ = nullptr;
  const char *problem_ = "the job was cancelled";
};

using Callback = Napi::Value(const Napi::CallbackInfo &);

// Adds a function to `target`. `bound` must outlive it, and is what Arguments::Bound returns.
//
// Every function gets one name. V8's profiler tells native functions apart by their address, and
// Node-API calls all of them, in every addon, through one. Any other name would be put on them all.
template <Callback callback>
void Export(Napi::Object target, const char *name, const void *bound) {
  void *data = const_cast<void *>(bound);
  target.Set(name, Napi::Function::New<callback>(target.Env(), "(Node-API call)", data));
}

}  // namespace sha3

#endif
