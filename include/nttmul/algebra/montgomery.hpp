// The field Z/pZ in Montgomery's representation, with its roots of unity of order 2^n.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/algebra/montgomery.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <nttmul/algebra/domain.hpp>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace nttmul::algebra {
namespace detail {

constexpr std::uint64_t mul_mod(std::uint64_t x, std::uint64_t y, std::uint64_t modulus) {
  return static_cast<std::uint64_t>(__uint128_t{x} * y % modulus);
}

/// Miller and Rabin's test of an odd n, to one base.
constexpr bool is_strong_probable_prime(std::uint64_t n, std::uint64_t base) {
  const int twos = std::countr_zero(n - 1);
  std::uint64_t x = 1;
  for (std::uint64_t exponent = (n - 1) >> twos; exponent != 0; exponent /= 2) {
    x = exponent % 2 == 1 ? mul_mod(x, base, n) : x;
    base = mul_mod(base, base, n);
  }
  bool passes = x == 1;
  for (int i = 0; i < twos; ++i, x = mul_mod(x, x, n)) {
    passes = passes || x == n - 1;
  }
  return passes;
}

}  // namespace detail

/// Exact: no composite below 2^64 passes the strong test to all of the first twelve primes.
[[nodiscard]] constexpr bool is_prime(std::uint64_t n) {
  constexpr std::array<std::uint64_t, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (n <= bases.back() || n % 2 == 0) {
    return std::find(bases.begin(), bases.end(), n) != bases.end();
  }
  return std::all_of(bases.begin(), bases.end(),
                     [n](std::uint64_t base) { return detail::is_strong_probable_prime(n, base); });
}

/// An element of Z/PZ. Everything is usable at compile time.
template <std::uint64_t P>
class Zp {
  static_assert(P % 2 == 1 && P >> 63 == 0 && is_prime(P), "P must be an odd prime below 2^63");

 public:
  static constexpr std::uint64_t modulus = P;

  /// The largest n for which there is a root of unity of order 2^n.
  static constexpr unsigned two_adicity = std::countr_zero(P - 1);

  constexpr Zp() = default;

  /// k mod P, for any k of up to 64 bits.
  template <std::integral Integer>
  constexpr explicit Zp(Integer k) {
    static_assert(sizeof(Integer) <= sizeof(std::uint64_t));
    auto congruent = static_cast<std::uint64_t>(k);
    if constexpr (std::is_signed_v<Integer>) {
      congruent = k < 0 ? P - (0 - congruent) % P : congruent;
    }
    scaled_ = reduce(__uint128_t{congruent} * radix_squared);
  }

  /// The representative in [0, P).
  [[nodiscard]] constexpr std::uint64_t value() const { return reduce(scaled_); }

  [[nodiscard]] constexpr Zp inverse() const {
    if (scaled_ == 0) {
      throw std::domain_error("zero has no inverse");
    }
    return power(*this, P - 2);
  }

  /// g^((P-1) / 2^n) for the least non-square g. Its order is 2^n, and its square is
  /// primitive_root(n - 1).
  [[nodiscard]] static constexpr Zp primitive_root(unsigned n) {
    if (n > two_adicity) {
      throw std::invalid_argument("there is no root of unity of order 2^" + std::to_string(n) +
                                  " modulo " + std::to_string(P));
    }
    Zp g(2);
    while (power(g, (P - 1) / 2) == Zp(1)) {
      g = g + Zp(1);
    }
    return power(g, (P - 1) >> n);
  }

  friend constexpr bool operator==(Zp, Zp) = default;
  friend constexpr Zp operator-(Zp x) { return Zp() - x; }
  friend constexpr Zp operator+(Zp x, Zp y) { return from_scaled(fold(x.scaled_ + y.scaled_)); }
  friend constexpr Zp operator-(Zp x, Zp y) { return from_scaled(fold(x.scaled_ + P - y.scaled_)); }
  friend constexpr Zp operator*(Zp x, Zp y) {
    return from_scaled(reduce(__uint128_t{x.scaled_} * y.scaled_));
  }

 private:
  /// 2^128 mod P.
  static constexpr std::uint64_t radix_squared = detail::mul_mod(0 - P, 0 - P, P);

  /// -1/P mod 2^64. P is its own inverse to 3 bits, and each Newton step doubles that.
  static constexpr std::uint64_t minus_inverse = [] {
    std::uint64_t x = P;
    for (int bits = 3; bits < 64; bits *= 2) {
      x *= 2 - P * x;
    }
    return 0 - x;
  }();

  /// [0, 2P) -> [0, P).
  static constexpr std::uint64_t fold(std::uint64_t x) { return x < P ? x : x - P; }

  /// t / 2^64 mod P, for t < 2^64 P. The sum stays below 2^65 P < 2^128.
  static constexpr std::uint64_t reduce(__uint128_t t) {
    const std::uint64_t multiple = static_cast<std::uint64_t>(t) * minus_inverse;
    return fold(static_cast<std::uint64_t>((t + __uint128_t{multiple} * P) >> 64));
  }

  static constexpr Zp from_scaled(std::uint64_t scaled) {
    Zp x;
    x.scaled_ = scaled;
    return x;
  }

  std::uint64_t scaled_ = 0;  ///< value() * 2^64 mod P
};

}  // namespace nttmul::algebra

#endif
