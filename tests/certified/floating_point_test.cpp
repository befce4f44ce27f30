// This file is compiled with -ffast-math, so what it expects comes from MPFR or exact rationals.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cfenv>
#include <cmath>
#include <complex>
#include <iomanip>
#include <limits>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/certified/box.hpp>
#include <nttmul/certified/fft_float.hpp>
#include <random>
#include <tuple>
#include <vector>

#include "certified/interval.hpp"
#include "support/settings.hpp"

namespace nttmul::certified {
namespace {

using Reals = std::tuple<float, double>;
constexpr mpfr_prec_t reference_bits = 128;

template <class T>
constexpr double u = std::numeric_limits<T>::epsilon() / 2;

struct Mpfr {
  explicit Mpfr(mpfr_prec_t precision) { mpfr_init2(value, precision); }
  Mpfr(const Mpfr&) = delete;
  Mpfr& operator=(const Mpfr&) = delete;
  ~Mpfr() { mpfr_clear(value); }

  mpfr_t value;
};

/// RN, by MPFR.
template <class T>
mpq_class rn(const mpq_class& x) {
  Mpfr rounded(std::numeric_limits<T>::digits);
  mpfr_set_q(rounded.value, x.get_mpq_t(), MPFR_RNDN);
  return mpfr_get_d(rounded.value, MPFR_RNDN);
}

template <class T>
T any() {
  return std::uniform_real_distribution<T>(-1, 1)(test::rng());
}

/// Four factors, as T and as rationals. In every other round ac and bd nearly cancel.
template <class T, class Check>
void for_random_and_cancelling(Check check) {
  for (std::size_t round = 0; round < test::scaled(10'000, 1000); ++round) {
    const T a = any<T>();
    const T b = std::ldexp(any<T>(), -static_cast<int>(test::uniform(0, 4)));
    const T c = any<T>();
    const T d = round % 2 == 0 || b == 0 ? any<T>() : a * c / b;
    check(std::complex(a, b), std::complex(c, d), mpq_class(a), mpq_class(b), mpq_class(c),
          mpq_class(d));
  }
}

/// Whether |z - (re + i im)|^2 <= factor u^2 |re + i im|^2.
template <class T>
bool within(int factor, std::complex<T> z, const mpq_class& re, const mpq_class& im) {
  const mpq_class x = z.real() - re;
  const mpq_class y = z.imag() - im;
  return x * x + y * y <= (re * re + im * im) * factor * u<T> * u<T>;
}

template <class T>
using Values = std::vector<std::complex<T>>;

template <class T>
Values<T> random_values(unsigned n) {
  Values<T> values(std::size_t{1} << n);
  std::generate(values.begin(), values.end(), [] { return std::complex{any<T>(), any<T>()}; });
  return values;
}

/// A pure tone: in every value of its transform but one, everything cancels.
template <class T>
Values<T> cancelling_values(const RoundedRoots<T>& w) {
  const std::size_t half = w.powers().size();
  const std::size_t frequency = test::uniform(0, 2 * half) | 1U;
  const std::complex amplitude{any<T>(), any<T>()};
  Values<T> values(2 * half, amplitude);
  for (std::size_t j = 0; j < half; ++j) {
    const std::size_t k = j * frequency % (2 * half);
    values[j] = brent_imult(amplitude, k < half ? w.powers()[k] : -w.powers()[k - half]);
    values[j + half] = -values[j];
  }
  return values;
}

Box box(std::complex<double> z) { return {z.real(), z.imag(), reference_bits}; }

template <class T>
algebra::Poly<Box> fft_exact(unsigned n, const Values<T>& values) {
  const auto enclose = [&](std::size_t i) { return box(values[i]); };
  return algebra::fft1(n, Box::primitive_root(n, reference_bits),
                       algebra::Poly<Box>::generate(values.size(), enclose));
}

/// |computed - exact| / |exact| in the 2-norm, rounded upward.
template <class T>
double relative_error(const Values<T>& computed, const algebra::Poly<Box>& exact) {
  detail::Interval error(reference_bits);
  detail::Interval norm(reference_bits);
  detail::Interval square(reference_bits);
  const auto add_squares = [&](detail::Interval& sum, const Box& z) {
    for (mpfi_srcptr part : {z.real(), z.imag()}) {
      mpfi_sqr(square, part);
      mpfi_add(sum, sum, square);
    }
  };
  for (std::size_t i = 0; i < computed.size(); ++i) {
    add_squares(error, box(computed[i]) - exact[i]);
    add_squares(norm, exact[i]);
  }
  mpfi_div(error, error, norm);
  mpfi_sqrt(error, error);
  BOOST_TEST_REQUIRE(mpfi_bounded_p(error) != 0);
  return mpfr_get_d(error.upper(), MPFR_RNDU);
}

BOOST_AUTO_TEST_SUITE(floating_point)

BOOST_AUTO_TEST_CASE_TEMPLATE(error_brent_imult, T, Reals) {
  for_random_and_cancelling<T>([](auto z1, auto z2, auto a, auto b, auto c, auto d) {
    const std::complex<T> z = brent_imult(z1, z2);
    BOOST_CHECK(z.real() == rn<T>(rn<T>(a * c) - rn<T>(b * d)));
    BOOST_CHECK(z.imag() == rn<T>(rn<T>(a * d) + rn<T>(b * c)));
    BOOST_CHECK(within(5, z, a * c - b * d, a * d + b * c));
  });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(error_fma_imult, T, Reals) {
  for_random_and_cancelling<T>([](auto z1, auto z2, auto a, auto b, auto c, auto d) {
    const std::complex<T> z = fma_imult(z1, z2);
    BOOST_CHECK(z.real() == rn<T>(a * c - rn<T>(b * d)));
    BOOST_CHECK(z.imag() == rn<T>(a * d + rn<T>(b * c)));
    BOOST_CHECK(within(4, z, a * c - b * d, a * d + b * c));
  });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(kahan_bound, T, Reals) {
  for_random_and_cancelling<T>([](auto z1, auto z2, auto a, auto b, auto c, auto d) {
    const T determinant = kahan(z1.real(), z1.imag(), z2.imag(), z2.real());
    const mpq_class w = rn<T>(b * d);
    BOOST_CHECK(determinant == rn<T>(rn<T>(a * c - w) + rn<T>(w - b * d)));
    BOOST_CHECK(within(4, std::complex(determinant), a * c - b * d, 0));
  });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(roots_are_correctly_rounded, T, Reals) {
  Mpfr angle(256);
  Mpfr cosine(std::numeric_limits<T>::digits);
  Mpfr sine(std::numeric_limits<T>::digits);
  for (unsigned n = 0; n <= 12; ++n) {
    const RoundedRoots<T> w(n);
    BOOST_TEST_REQUIRE(w.powers().size() == (1U << n) / 2);
    for (unsigned j = 0; j < w.powers().size(); ++j) {
      mpfr_const_pi(angle.value, MPFR_RNDN);
      mpfr_mul_d(angle.value, angle.value, std::ldexp(-2.0 * j, -static_cast<int>(n)), MPFR_RNDN);
      mpfr_sin_cos(sine.value, cosine.value, angle.value, MPFR_RNDN);
      const bool minus_i = 4 * j == 1U << n;
      BOOST_TEST(w.powers()[j].real() == (minus_i ? 0 : mpfr_get_d(cosine.value, MPFR_RNDN)));
      BOOST_TEST(w.powers()[j].imag() == mpfr_get_d(sine.value, MPFR_RNDN));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_last_level_uses_the_product_asked_for, T, Reals) {
  // X times z has the values z w^k, and no other operation rounds.
  const RoundedRoots<T> w(8);
  Values<T> values(256);
  values[1] = {any<T>(), any<T>()};
  const Values<T> plain = fft_float(Fma::no, w, values);
  const Values<T> fused = fft_float(Fma::yes, w, values);
  for (std::size_t k = 0; k < 128; ++k) {
    BOOST_TEST(plain[k] == brent_imult(values[1], w.powers()[k]));
    BOOST_TEST(fused[k] == fma_imult(values[1], w.powers()[k]));
  }
}

BOOST_AUTO_TEST_CASE(the_bound_has_its_known_values) {
  const auto in_units = [](Fma fma, unsigned n) {
    return fft_error_bound<double>(fma, n) / u<double>;
  };
  BOOST_CHECK_SMALL(in_units(Fma::yes, 8) - 23.7017, 1e-4);
  BOOST_CHECK_SMALL(in_units(Fma::no, 8) - 25.1181, 1e-4);
  BOOST_CHECK_SMALL(in_units(Fma::yes, 16) - 53.0218, 1e-4);
  BOOST_CHECK_SMALL(in_units(Fma::no, 16) - 56.3267, 1e-4);
  BOOST_TEST(in_units(Fma::no, 0) == 0);
  BOOST_TEST(in_units(Fma::no, 1) == 1);
  // 2u + u^2 lies between two doubles, and nearest would be the lower.
  BOOST_TEST(in_units(Fma::no, 2) == std::nextafter(2.0, 3.0));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(cnorm_floatDexact, T, Reals) {
  for (const unsigned n : {1, 2, 3, 4, 8, 12, 16}) {
    if (n > test::scaled(16, 8)) {
      break;
    }
    const RoundedRoots<T> w(n);
    const Values<T> random = random_values<T>(n);
    const Values<T> cancelling = cancelling_values(w);
    const algebra::Poly<Box> exact_random = fft_exact(n, random);
    const algebra::Poly<Box> exact_cancelling = fft_exact(n, cancelling);
    for (const Fma fma : {Fma::no, Fma::yes}) {
      const double bound = fft_error_bound<T>(fma, n);
      const double on_random = relative_error(fft_float(fma, w, random), exact_random);
      const double on_cancelling = relative_error(fft_float(fma, w, cancelling), exact_cancelling);
      BOOST_TEST(on_random <= bound);
      BOOST_TEST(on_cancelling <= bound);
      BOOST_TEST_MESSAGE(std::fixed << std::setprecision(4) << (sizeof(T) == 4 ? "float" : "double")
                                    << ", n = " << n << (fma == Fma::yes ? ", FMA" : ", no FMA")
                                    << ": random " << on_random / u<T> << " u, cancelling "
                                    << on_cancelling / u<T> << " u, bound "
                                    << bound / u<T> << " u");
    }
  }
}

BOOST_AUTO_TEST_CASE(violated_assumptions_are_errors) {
  const RoundedRoots<double> w(0);
  const Values<double> one{{1, 2}};
  BOOST_CHECK(fft_float(Fma::no, w, one) == one);
  BOOST_CHECK_THROW((void)fft_float(Fma::no, w, Values<double>(2)), Error);
  BOOST_CHECK_THROW(RoundedRoots<float>{31}, Error);
  BOOST_CHECK_THROW((void)fft_error_bound<double>(Fma::no, 64), Error);
  std::fesetround(FE_UPWARD);
  BOOST_CHECK_THROW((void)fft_float(Fma::no, w, one), Error);
  std::fesetround(FE_TONEAREST);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::certified
