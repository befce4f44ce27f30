// Correctly rounded roots of unity, and the bound that their rounding errors lead to.
#include <algorithm>
#include <bit>
#include <cstddef>
#include <limits>
#include <nttmul/certified/box.hpp>
#include <nttmul/certified/fft_float.hpp>
#include <stdexcept>
#include <string>

#include "certified/interval.hpp"

namespace nttmul::certified {
namespace {

using detail::Interval;

constexpr unsigned max_n = 30;

/// A running product of 2^27 roots is still good to 220 bits.
constexpr mpfr_prec_t precision = 256;

std::size_t checked_length(unsigned n) {
  if (n > max_n) {
    throw Error(NTTMUL_ERROR_TOO_LARGE, "a length of 2^" + std::to_string(n) +
                                            " exceeds the limit of 2^" + std::to_string(max_n));
  }
  return std::size_t{1} << n;
}

template <Real T>
T nearest(mpfr_srcptr x) {
  if constexpr (std::same_as<T, float>) {
    return mpfr_get_flt(x, MPFR_RNDN);
  } else {
    return mpfr_get_d(x, MPFR_RNDN);
  }
}

/// Rounding is monotonic: where both ends go, every point between them goes.
template <Real T>
T correctly_rounded(mpfi_srcptr x) {
  const T rounded = nearest<T>(&x->left);
  if (rounded != nearest<T>(&x->right)) {
    throw std::logic_error("a root of unity is too near a tie to be rounded with certainty");
  }
  return rounded;
}

/// Calls visit(j, a box around w^j, w^j rounded) for j <= 2^n / 8. Every other root has the parts
/// of one of these, up to sign and order, and so has its rounding error too.
template <Real T, class Visit>
void for_first_octant(unsigned n, Visit visit) {
  const std::size_t last = checked_length(n) / 8;
  const Box w = Box::primitive_root(n, precision);
  Box root(1);
  for (std::size_t j = 0; j <= last; ++j, root = root * w) {
    visit(j, root,
          std::complex<T>(correctly_rounded<T>(root.real()), correctly_rounded<T>(root.imag())));
  }
}

/// Entry k is at least the largest squared rounding error among the roots of order exactly 2^k.
template <Real T>
std::vector<double> squared_root_errors(unsigned n) {
  std::vector<double> largest(max_n + 1, 0.0);
  Interval re(precision);
  Interval im(precision);
  for_first_octant<T>(n, [&](std::size_t j, const Box& root, std::complex<T> rounded) {
    mpfi_sub_d(re, root.real(), rounded.real());
    mpfi_sub_d(im, root.imag(), rounded.imag());
    mpfi_sqr(re, re);
    mpfi_sqr(im, im);
    mpfi_add(re, re, im);
    double& entry = largest[j == 0 ? 0 : n - std::countr_zero(j)];
    entry = std::max(entry, mpfr_get_d(re.upper(), MPFR_RNDU));
  });
  return largest;
}

}  // namespace

template <Real T>
RoundedRoots<T>::RoundedRoots(unsigned n) : n_(n), powers_(checked_length(n) / 2) {
  const std::size_t quarter = powers_.size() / 2;
  if (n == 0) {
    return;
  }
  for_first_octant<T>(n, [&](std::size_t j, const Box& /*root*/, std::complex<T> rounded) {
    powers_[quarter - j] = {-rounded.imag(), -rounded.real()};
    powers_[j] = rounded;
  });
  for (std::size_t j = 1; j < quarter; ++j) {
    powers_[quarter + j] = {powers_[j].imag(), -powers_[j].real()};
  }
}

// With Omega_k = u + g_k (1 + u) and g_k = Delta_k + rho (1 + Delta_k), level k's factor is
// 1 + Omega_k = (1 + u)(1 + rho)(1 + Delta_k). Levels 1 and 2 multiply by 1 and -i, exactly.
template <Real T>
double fft_error_bound(Fma fma, unsigned n) {
  const std::vector<double> squared_errors = squared_root_errors<T>(n);
  Interval product(precision);
  Interval factor(precision);
  // Multiplies the product by 1 + sqrt(square).
  const auto include_error = [&](double square) {
    mpfi_set_d(factor, square);
    mpfi_sqrt(factor, factor);
    mpfi_add_ui(factor, factor, 1);
    mpfi_mul(product, product, factor);
  };
  constexpr double u = std::numeric_limits<T>::epsilon() / 2;
  double squared_delta = 0;
  mpfi_set_ui(product, 1);
  for (unsigned k = 1; k <= n; ++k) {
    include_error(u * u);
    if (k > 2) {
      squared_delta = std::max(squared_delta, squared_errors[k]);
      include_error(squared_delta);
      include_error((fma == Fma::yes ? 4 : 5) * u * u);
    }
  }
  mpfi_sub_ui(product, product, 1);
  return mpfr_get_d(product.upper(), MPFR_RNDU);
}

template class RoundedRoots<float>;
template class RoundedRoots<double>;
template double fft_error_bound<float>(Fma, unsigned);
template double fft_error_bound<double>(Fma, unsigned);

}  // namespace nttmul::certified
