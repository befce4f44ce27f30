#include "runtime/gmp_call.hpp"

#include <pthread.h>
#include <ucontext.h>

#include <cstdint>
#include <exception>

namespace nttmul::detail {
namespace {

#ifdef __GLIBC__
constexpr std::size_t deep_stack_bytes = std::size_t{512} << 10;

/// False too on a stack that is not the thread's own, such as a coroutine's.
bool stack_has_room() {
  static constinit thread_local void* low = nullptr;
  static constinit thread_local std::size_t size = 0;
  if (pthread_attr_t attributes;
      size == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
  }
  const std::uintptr_t left = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) -
                              reinterpret_cast<std::uintptr_t>(low);
  return left >= deep_stack_bytes && left < size;
}

struct DeepCall {
  void (*run)(const void*);
  const void* context;
  std::exception_ptr failure{};  ///< from an allocator that throws
};

constinit thread_local DeepCall* starting = nullptr;

void start() {
  DeepCall& call = *starting;
  try {
    call.run(call.context);
  } catch (...) {
    call.failure = std::current_exception();
  }
}

void run_on_new_stack(DeepCall call) {
  const Mapping stack(deep_stack_bytes);
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = stack.words(), .ss_flags = 0, .ss_size = stack.bytes()};
  callee.uc_link = &caller;
  makecontext(&callee, start, 0);
  starting = &call;
  swapcontext(&caller, &callee);
  starting = nullptr;
  if (call.failure) std::rethrow_exception(call.failure);
}
#endif

}  // namespace

void run_on_deep_stack(void (*run)(const void*), const void* context) {
#ifdef __GLIBC__
  if (!stack_has_room()) return run_on_new_stack({run, context});
#endif
  run(context);
}

}  // namespace nttmul::detail
