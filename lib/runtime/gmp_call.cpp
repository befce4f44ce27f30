#include "runtime/gmp_call.hpp"

#include <ucontext.h>

#include <atomic>
#include <exception>

#include "runtime/mapping.hpp"
#include "runtime/stack.hpp"

namespace nttmul::detail {
namespace {

constinit std::atomic<bool> may_change_stack{true};

#ifdef __GLIBC__
constexpr std::size_t deep_stack_bytes = std::size_t{512} << 10;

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

void stay_on_callers_stack() { may_change_stack = false; }

void run_on_deep_stack(void (*run)(const void*), const void* context) {
#ifdef __GLIBC__
  if (may_change_stack && stack_left().value_or(0) < deep_stack_bytes)
    return run_on_new_stack({run, context});
#endif
  run(context);
}

}  // namespace nttmul::detail
