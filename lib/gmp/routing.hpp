// How a replaced function chooses between the library and GMP. A small call pays for a comparison
// and a jump, but for no stack frame. None is noexcept: a program's allocator may throw through
// GMP.
#pragma once

#include <type_traits>

#include "gmp/original.hpp"
#include "gmp/report.hpp"

namespace nttmul::detail {

/// Take(arguments...) if it succeeds, and otherwise the function of the first copy of GMP.
template <class Gmp, auto Take, class... Arguments>
[[gnu::noinline]] auto offer(Arguments... arguments) {
  const auto taken = Take(arguments...);
  if constexpr (std::is_same_v<decltype(taken), const bool>) {
    if (!taken) Gmp::call(arguments...);
  } else {
    return taken ? *taken : Gmp::call(arguments...);
  }
}

template <class Gmp, auto Take, class... Arguments>
[[gnu::always_inline]] inline auto route_mpn(bool large, Arguments... arguments) {
  if (large) [[unlikely]] {
    return offer<Gmp, Take>(arguments...);
  }
  return Gmp::call(arguments...);
}

/// The library allocates as the first copy does, so it serves only that copy's callers.
template <class Gmp, auto Take, class... Arguments>
[[gnu::noinline]] auto offer_for(const void* caller, Arguments... arguments) {
  if (copy_for(caller) == 0) return offer<Gmp, Take>(arguments...);
  note(Obstacle::other_copy);
  return Gmp::call_for(caller, arguments...);
}

/// Inlined, so that the return address is that of the replaced function.
template <class Gmp, auto Take, class... Arguments>
[[gnu::always_inline]] inline auto route_mpz(bool large, Arguments... arguments) {
  if (large) [[unlikely]] {
    return offer_for<Gmp, Take>(__builtin_return_address(0), arguments...);
  }
  return Gmp::call_for(__builtin_return_address(0), arguments...);
}

}  // namespace nttmul::detail

/// The body of a replaced function: NTTMUL_MPZ(its name, its work)(whether to try, its arguments).
#define NTTMUL_MPN(function, ...) nttmul::detail::route_mpn<NTTMUL_ORIGINAL(function), __VA_ARGS__>
#define NTTMUL_MPZ(function, ...) nttmul::detail::route_mpz<NTTMUL_ORIGINAL(function), __VA_ARGS__>
