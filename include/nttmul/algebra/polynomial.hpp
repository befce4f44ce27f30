// Univariate polynomials, and the ways in which the transforms take them apart.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/algebra/polynomial.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <nttmul/algebra/domain.hpp>
#include <utility>
#include <vector>

namespace nttmul::algebra {

/// Coefficients from X^0 up. The last is never zero, so the zero polynomial has size 0.
template <Domain R>
class Poly {
 public:
  Poly() = default;
  Poly(std::initializer_list<R> coefficients) : Poly(std::vector<R>(coefficients)) {}
  explicit Poly(std::vector<R> coefficients) : coefficients_(std::move(coefficients)) {
    while (!coefficients_.empty() && coefficients_.back() == R(0)) {
      coefficients_.pop_back();
    }
  }

  /// The sum of coefficient(i) X^i over i < count: the paper's \poly_(i < count).
  template <std::invocable<std::size_t> Function>
  [[nodiscard]] static Poly generate(std::size_t count, Function coefficient) {
    std::vector<R> coefficients;
    coefficients.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      coefficients.push_back(coefficient(i));
    }
    return Poly(std::move(coefficients));
  }

  [[nodiscard]] std::size_t size() const { return coefficients_.size(); }
  [[nodiscard]] const std::vector<R>& coefficients() const { return coefficients_; }

  /// The coefficient of X^i, for any i.
  [[nodiscard]] R operator[](std::size_t i) const { return i < size() ? coefficients_[i] : R(0); }

  /// The value at x.
  [[nodiscard]] R operator()(const R& x) const {
    R value(0);
    for (std::size_t i = size(); i-- > 0;) {
      value = value * x + coefficients_[i];
    }
    return value;
  }

  friend bool operator==(const Poly&, const Poly&) = default;

  friend Poly operator+(const Poly& p, const Poly& q) {
    return generate(std::max(p.size(), q.size()), [&](std::size_t i) -> R { return p[i] + q[i]; });
  }

  friend Poly operator-(const Poly& p, const Poly& q) {
    return generate(std::max(p.size(), q.size()), [&](std::size_t i) -> R { return p[i] - q[i]; });
  }

  /// The schoolbook product, which defines what fft_mul must return.
  friend Poly operator*(const Poly& p, const Poly& q) {
    std::vector<R> product(p.size() + q.size(), R(0));
    for (std::size_t i = 0; i < p.size(); ++i) {
      for (std::size_t j = 0; j < q.size(); ++j) {
        product[i + j] = product[i + j] + p.coefficients_[i] * q.coefficients_[j];
      }
    }
    return Poly(std::move(product));
  }

 private:
  std::vector<R> coefficients_;
};

/// p = even_poly(p)(X^2) + odd_poly(p)(X^2) X.
template <Domain R>
[[nodiscard]] Poly<R> even_poly(const Poly<R>& p) {
  return Poly<R>::generate((p.size() + 1) / 2, [&](std::size_t i) { return p[2 * i]; });
}

template <Domain R>
[[nodiscard]] Poly<R> odd_poly(const Poly<R>& p) {
  return Poly<R>::generate(p.size() / 2, [&](std::size_t i) { return p[2 * i + 1]; });
}

/// p = take_poly(m, p) + drop_poly(m, p) X^m.
template <Domain R>
[[nodiscard]] Poly<R> take_poly(std::size_t m, const Poly<R>& p) {
  return Poly<R>::generate(std::min(m, p.size()), [&](std::size_t i) { return p[i]; });
}

template <Domain R>
[[nodiscard]] Poly<R> drop_poly(std::size_t m, const Poly<R>& p) {
  return Poly<R>::generate(p.size() - std::min(m, p.size()),
                           [&](std::size_t i) { return p[i + m]; });
}

/// The pointwise product: coefficient i is p[i] q[i].
template <Domain R>
[[nodiscard]] Poly<R> poly_mul(const Poly<R>& p, const Poly<R>& q) {
  return Poly<R>::generate(std::min(p.size(), q.size()),
                           [&](std::size_t i) -> R { return p[i] * q[i]; });
}

}  // namespace nttmul::algebra

#endif
