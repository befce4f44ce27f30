// The recursive transforms of Laurent Théry's "Revisiting the Fast Fourier Transform in Rocq",
// their inverse, and the polynomial product. They are written to be read and to test against.
//
// Each throws std::length_error if its input does not fit 2^n coefficients, and
// std::invalid_argument unless w is a primitive root of unity of order 2^n.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/algebra/fft.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <algorithm>
#include <cstddef>
#include <nttmul/algebra/domain.hpp>
#include <nttmul/algebra/polynomial.hpp>
#include <utility>
#include <vector>

namespace nttmul::algebra {
namespace detail {

template <Domain R>
Poly<R> unchecked_fft(unsigned n, const R& w, const Poly<R>& p) {
  if (n == 0) {
    return {p[0]};
  }
  const Poly<R> ev = unchecked_fft<R>(n - 1, w * w, even_poly(p));
  const Poly<R> ov = unchecked_fft<R>(n - 1, w * w, odd_poly(p));
  const std::vector<R> w_to = powers(w, two_to(n));
  return Poly<R>::generate(two_to(n), [&](std::size_t i) -> R {
    const std::size_t j = i % two_to(n - 1);
    return ev[j] + ov[j] * w_to[i];
  });
}

template <Domain R>
Poly<R> unchecked_fft1(unsigned n, const R& w, const Poly<R>& p) {
  if (n == 0) {
    return {p[0]};
  }
  const Poly<R> ev = unchecked_fft1<R>(n - 1, w * w, even_poly(p));
  const Poly<R> ov = unchecked_fft1<R>(n - 1, w * w, odd_poly(p));
  const std::size_t half = two_to(n - 1);
  const std::vector<R> w_to = powers(w, half);
  std::vector<R> values(2 * half);
  for (std::size_t j = 0; j < half; ++j) {
    const R twisted = ov[j] * w_to[j];
    values[j] = ev[j] + twisted;
    values[j + half] = ev[j] - twisted;
  }
  return Poly<R>(std::move(values));
}

}  // namespace detail

/// The polynomial whose coefficient i is p(w^i), for i < 2^n.
template <Domain R>
[[nodiscard]] Poly<R> fft(unsigned n, const R& w, const Poly<R>& p) {
  detail::require_size(p.size(), n);
  detail::require_primitive_root(n, w);
  return detail::unchecked_fft(n, w, p);
}

/// fft by butterflies: as w^(2^(n-1)) = -1, one product serves two values.
template <Domain R>
[[nodiscard]] Poly<R> fft1(unsigned n, const R& w, const Poly<R>& p) {
  detail::require_size(p.size(), n);
  detail::require_primitive_root(n, w);
  return detail::unchecked_fft1(n, w, p);
}

/// ifft(n, w, fft(n, w, p)) = p. For n > 0 a primitive root exists only where 2 is invertible.
template <Field F>
[[nodiscard]] Poly<F> ifft(unsigned n, const F& w, const Poly<F>& p) {
  detail::require_size(p.size(), n);
  detail::require_primitive_root(n, w);
  return Poly<F>{power(F(2), n).inverse()} * detail::unchecked_fft<F>(n, w.inverse(), p);
}

/// p q, which must fit 2^n coefficients.
template <Field F>
[[nodiscard]] Poly<F> fft_mul(unsigned n, const F& w, const Poly<F>& p, const Poly<F>& q) {
  detail::require_size(std::max<std::size_t>(p.size() + q.size(), 1) - 1, n);
  detail::require_primitive_root(n, w);
  return ifft(n, w, poly_mul(detail::unchecked_fft(n, w, p), detail::unchecked_fft(n, w, q)));
}

}  // namespace nttmul::algebra

#endif
