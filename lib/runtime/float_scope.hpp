// The default floating-point environment, for the length of a scope.
#pragma once

#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace nttmul::detail {

/// Rounds to nearest with every trap masked, then restores the caller's modes and flags.
/// <cfenv> would do the same, but also saves the x87 state, which costs more than a small task.
class FloatScope {
 public:
  explicit FloatScope(bool needed) : needed_(needed) {
    if (!needed_) return;
    saved_ = read();
    write(defaults);
  }
  FloatScope(const FloatScope&) = delete;
  FloatScope& operator=(const FloatScope&) = delete;
  ~FloatScope() {
    if (needed_) write(saved_);
  }

 private:
#if defined(__x86_64__)
  using State = unsigned;
  static constexpr State defaults = _MM_MASK_MASK;
  static State read() { return _mm_getcsr(); }
  static void write(State state) { _mm_setcsr(state); }
#elif defined(__aarch64__)
  struct State {
    std::uint64_t control;
    std::uint64_t status;
  };
  static constexpr State defaults{};
  static State read() {
    State state{};
    asm volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(state.control), "=r"(state.status)::"memory");
    return state;
  }
  static void write(State state) {
    asm volatile("msr fpcr, %0; msr fpsr, %1" ::"r"(state.control), "r"(state.status) : "memory");
  }
#else
  // Other architectures have only the portable back end, which uses no floating point.
  using State = bool;
  static constexpr State defaults{};
  static State read() { return defaults; }
  static void write(State /*state*/) {}
#endif

  bool needed_;
  State saved_{};
};

}  // namespace nttmul::detail
