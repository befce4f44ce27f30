// GMP's own code, found when it is first needed.
#pragma once

#include <array>
#include <atomic>

#include "gmp/copies.hpp"

#define NTTMUL_QUOTE(name) #name

/// The class of GMP's own `function`, by the name that its macro in gmp.h stands for.
#define NTTMUL_ORIGINAL(function) \
  nttmul::detail::Original<decltype(function), NTTMUL_QUOTE(function)>

namespace nttmul::detail {

template <unsigned Size>
struct SymbolName {
  constexpr SymbolName(const char (&name)[Size]) {
    for (unsigned i = 0; i < Size; ++i) {
      text[i] = name[i];
    }
  }
  char text[Size]{};
};

template <typename Function, SymbolName Name>
class Original;

/// Like a PLT slot: one indirect jump, which at first leads to the look-up. Threads that race find
/// the same address.
template <typename Result, typename... Arguments, bool Noexcept, SymbolName Name>
class Original<Result(Arguments...) noexcept(Noexcept), Name> {
 public:
  using Pointer = Result (*)(Arguments...);

  /// In the first copy.
  static Result call(Arguments... arguments) {
    return first_.load(std::memory_order_acquire)(arguments...);
  }

  static Pointer address() {
    const Pointer first = first_.load(std::memory_order_acquire);
    return first != resolve ? first : find_first();
  }

  /// In the copy that the code at `caller` is bound to.
  [[gnu::always_inline]] static Result call_for(const void* caller, Arguments... arguments) {
    if (const Pointer only = only_.load(std::memory_order_acquire)) [[likely]] {
      return only(arguments...);
    }
    return call_by_caller(arguments..., caller);
  }

 private:
  static Result resolve(Arguments... arguments) { return find_first()(arguments...); }

  [[gnu::noinline]] static Result call_by_caller(Arguments... arguments, const void* caller) {
    if (const Pointer known = by_copy_[known_copy(caller)].load(std::memory_order_acquire)) {
      return known(arguments...);
    }
    return resolve_for(arguments..., caller);
  }

  [[gnu::noinline]] static Result resolve_for(Arguments... arguments, const void* caller) {
    return find_for(caller)(arguments...);
  }

  [[gnu::noinline]] static Pointer find_first() {
    return first_ = reinterpret_cast<Pointer>(gmp_function(Name.text, 0));
  }

  [[gnu::noinline]] static Pointer find_for(const void* caller) {
    const unsigned copy = copy_for(caller);
    return (has_one_gmp ? only_ : by_copy_[copy]) =
               reinterpret_cast<Pointer>(gmp_function(Name.text, copy));
  }

  static constinit inline std::atomic<Pointer> first_{resolve};
  static constinit inline std::atomic<Pointer> only_{nullptr};
  static constinit inline std::array<std::atomic<Pointer>, max_copies + 1> by_copy_{};
};

}  // namespace nttmul::detail
