// What the algorithms of algebra/ ask of their coefficients, and roots of unity of order 2^n.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/algebra/domain.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace nttmul::algebra {

/// An integral domain, in which R(k) is the image of the integer k.
///
/// R may also be a type of enclosures, such as intervals, each standing for an unknown element
/// inside it. Then every result encloses the true one, and R overloads may_equal.
template <class R>
concept Domain = std::regular<R> && std::constructible_from<R, int> &&
    requires(const R x, const R y) {
  { -x } -> std::convertible_to<R>;
  { x + y } -> std::convertible_to<R>;
  { x - y } -> std::convertible_to<R>;
  { (x * y) } -> std::convertible_to<R>;
};

template <class F>
concept Field = Domain<F> && requires(const F x) {
  { x.inverse() } -> std::convertible_to<F>;
};

/// False only if x and y are certainly different.
template <Domain R>
[[nodiscard]] constexpr bool may_equal(const R& x, const R& y) {
  return x == y;
}

template <Domain R>
[[nodiscard]] constexpr R power(R x, std::uint64_t exponent) {
  R result(1);
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) {
      result = result * x;
    }
    if (exponent > 1) {
      x = x * x;
    }
  }
  return result;
}

/// Whether w has order exactly 2^n; for an enclosure, whether that cannot be refuted.
/// In a domain the only element of order 2 is -1, and only where -1 differs from 1.
template <Domain R>
[[nodiscard]] constexpr bool is_primitive_root(unsigned n, R w) {
  if (n == 0) {
    return may_equal(w, R(1));
  }
  for (unsigned i = 1; i < n; ++i) {
    w = w * w;
  }
  return may_equal(w, R(-1)) && R(-1) != R(1);
}

namespace detail {

constexpr std::size_t two_to(std::size_t n) {
  if (n >= std::numeric_limits<std::size_t>::digits) {
    throw std::length_error("a length of 2^" + std::to_string(n) + " is too large");
  }
  return std::size_t{1} << n;
}

inline void require_size(std::size_t size, std::size_t n) {
  if (size > two_to(n)) {
    throw std::length_error(std::to_string(size) + " coefficients do not fit a length of 2^" +
                            std::to_string(n));
  }
}

template <Domain R>
void require_primitive_root(unsigned n, const R& w) {
  if (!is_primitive_root(n, w)) {
    throw std::invalid_argument("w is not a primitive root of unity of order 2^" +
                                std::to_string(n));
  }
}

/// w^0 to w^(count - 1). Each is only log(count) products deep, which keeps enclosures narrow.
template <Domain R>
std::vector<R> powers(const R& w, std::size_t count) {
  std::vector<R> table{R(1), w};
  table.resize(count);
  for (std::size_t i = 2; i < count; ++i) {
    table[i] = table[i / 2] * table[i - i / 2];
  }
  return table;
}

}  // namespace detail
}  // namespace nttmul::algebra

#endif
