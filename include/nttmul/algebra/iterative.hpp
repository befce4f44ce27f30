// The iterative transform: put the leaves of fft1's recursion side by side, then merge
// neighbours one level at a time. Errors are as in <nttmul/algebra/fft.hpp>.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/algebra/iterative.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <cstddef>
#include <nttmul/algebra/domain.hpp>
#include <nttmul/algebra/polynomial.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

namespace nttmul::algebra {

/// Digit m of n in base b >= 2.
[[nodiscard]] constexpr std::size_t digitn(std::size_t b, std::size_t n, unsigned m) {
  if (b < 2) {
    throw std::invalid_argument("a base must be at least 2");
  }
  for (; m > 0 && n > 0; --m) {
    n /= b;
  }
  return n % b;
}

/// The n low digits of m in base b, reversed. b^n must fit a std::size_t.
[[nodiscard]] constexpr std::size_t rdigitn(std::size_t b, unsigned n, std::size_t m) {
  std::size_t reversed = 0;
  for (unsigned i = 0; i < n; ++i, m /= b) {
    reversed = reversed * b + digitn(b, m, 0);
  }
  return reversed;
}

/// The 2^n coefficients of p in bit-reversed order.
template <Domain R>
[[nodiscard]] Poly<R> reverse_poly(unsigned n, const Poly<R>& p) {
  detail::require_size(p.size(), n);
  return Poly<R>::generate(detail::two_to(n), [&](std::size_t i) { return p[rdigitn(2, n, i)]; });
}

/// Merges 2^(m+1) blocks of 2^n values into 2^m blocks of 2^(n+1), by butterflies.
/// The paper's lemmas on step hold for any w, so only the size of p is checked.
template <Domain R>
[[nodiscard]] Poly<R> step(unsigned m, unsigned n, const R& w, const Poly<R>& p) {
  const std::size_t levels = std::size_t{m} + n + 1;
  detail::require_size(p.size(), levels);
  const std::size_t half = detail::two_to(n);
  const std::vector<R> w_to = detail::powers(w, half);
  std::vector<R> merged(detail::two_to(levels));
  for (std::size_t block = 0; block < merged.size(); block += 2 * half) {
    for (std::size_t j = 0; j < half; ++j) {
      const R twisted = p[block + half + j] * w_to[j];
      merged[block + j] = p[block + j] + twisted;
      merged[block + half + j] = p[block + j] - twisted;
    }
  }
  return Poly<R>(std::move(merged));
}

/// step, one coefficient at a time.
template <Domain R>
[[nodiscard]] Poly<R> step1(unsigned m, unsigned n, const R& w, const Poly<R>& p) {
  const std::size_t levels = std::size_t{m} + n + 1;
  detail::require_size(p.size(), levels);
  const std::size_t half = detail::two_to(n);
  const std::vector<R> w_to = detail::powers(w, half);
  return Poly<R>::generate(detail::two_to(levels), [&](std::size_t i) -> R {
    const std::size_t j = i % (2 * half);
    if (j < half) {
      return p[i] + p[i + half] * w_to[j];
    }
    return p[i - half] - p[i] * w_to[j - half];
  });
}

/// fft1 without recursion. The loop is the paper's istep_aux.
template <Domain R>
[[nodiscard]] Poly<R> istep(unsigned n, const R& w, const Poly<R>& p) {
  detail::require_size(p.size(), n);
  detail::require_primitive_root(n, w);
  Poly<R> results = reverse_poly(n, p);
  for (unsigned m = n; m-- > 0;) {
    results = step(m, n - 1 - m, power(w, detail::two_to(m)), results);
  }
  return results;
}

}  // namespace nttmul::algebra

#endif
