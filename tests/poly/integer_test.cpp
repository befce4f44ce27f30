#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <cstdint>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/algebra/montgomery.hpp>
#include <nttmul/poly.hpp>
#include <string>
#include <vector>

#include "support/memory_limit.hpp"
#include "support/polynomials.hpp"

namespace nttmul::test {
namespace {

using F = algebra::Zp<0xffe200000001>;

algebra::Poly<F> reduced(const IntegerPoly& p) {
  return algebra::Poly<F>::generate(
      p.size(), [&](std::size_t i) { return F(mpz_fdiv_ui(p[i].get_mpz_t(), F::modulus)); });
}

bool fails_with(nttmul_status status, const IntegerPoly& a, const IntegerPoly& b,
                const Options& options = {}) {
  try {
    (void)convolve(a, b, options);
  } catch (const Error& error) {
    return error.status() == status;
  }
  return false;
}

/// Small coefficients and a few that are a thousand times longer.
IntegerPoly uneven_poly(std::size_t length, std::size_t outliers) {
  IntegerPoly p = random_poly(length, 60);
  for (std::size_t i = 0; i < outliers; ++i) {
    p[uniform(0, length - 1)] = random_integer(uniform(30'000, 90'000));
  }
  return p;
}

BOOST_AUTO_TEST_SUITE(integer_polynomials)

BOOST_AUTO_TEST_CASE(empty_and_zero_operands_keep_the_stated_length) {
  const IntegerPoly p{1, -2, 3};
  BOOST_TEST(convolve(IntegerPoly{}, p).empty());
  BOOST_TEST(convolve(p, IntegerPoly{}).empty());
  BOOST_CHECK(convolve(IntegerPoly(2), p) == IntegerPoly(4));
  BOOST_CHECK(convolve(IntegerPoly{0, -1, 0}, p) == (IntegerPoly{0, -1, 2, -3, 0}));
}

BOOST_AUTO_TEST_CASE(products_and_squares_agree_with_schoolbook) {
  for (std::size_t round = 0; round < scaled(1500, 150); ++round) {
    const IntegerPoly a = random_poly(log_uniform(1, 60), log_uniform(1, 700));
    const IntegerPoly b = random_poly(log_uniform(1, 60), log_uniform(1, 700));
    BOOST_CHECK(convolve(a, b) == schoolbook(a, b));
    BOOST_CHECK(convolve(a, a) == schoolbook(a, a));
    const auto prefix = std::span(a).first(uniform(1, a.size()));
    BOOST_CHECK(convolve(a, prefix) == schoolbook(a, prefix));
  }
}

BOOST_AUTO_TEST_CASE(the_largest_coefficients_of_either_sign_fit_their_slots) {
  for (std::size_t bits = 1; bits <= 130; ++bits) {
    for (const std::size_t length : {7, 8, 9}) {
      const IntegerPoly a(length, (mpz_class(1) << bits) - 1);
      for (const int sign : {1, -1}) {
        IntegerPoly b(length + 1, sign * ((mpz_class(1) << 64) - 1));
        b.back() = 1;
        BOOST_CHECK_MESSAGE(convolve(a, b) == schoolbook(a, b), length << " x " << bits << " bits");
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_long_product_agrees_with_the_algebra_reference) {
  const auto n = static_cast<unsigned>(scaled(15, 11));
  const IntegerPoly a = random_poly(scaled(10'000, 1000), 1000);
  const IntegerPoly b = random_poly(a.size(), 1000);
  BOOST_CHECK(reduced(convolve(a, b)) ==
              algebra::fft_mul(n, F::primitive_root(n), reduced(a), reduced(b)));
}

BOOST_AUTO_TEST_CASE(uneven_coefficients_agree_with_schoolbook) {
  for (std::size_t round = 0; round < scaled(60, 10); ++round) {
    const IntegerPoly a = uneven_poly(log_uniform(1, 200), uniform(1, 3));
    const IntegerPoly b = uneven_poly(log_uniform(1, 200), uniform(0, 2));
    BOOST_CHECK(convolve(a, b) == schoolbook(a, b));
    BOOST_CHECK(convolve(b, a) == schoolbook(a, b));
    BOOST_CHECK(convolve(a, a) == schoolbook(a, a));
  }
}

BOOST_AUTO_TEST_CASE(one_huge_coefficient_does_not_widen_the_others) {
  // In slots of one width, a would take 125 GB.
  IntegerPoly a = random_poly(100'000, 20);
  a[777] = mpz_class(1) << 10'000'000;
  const IntegerPoly b{3, -1, 4, -1, 5};
  BOOST_CHECK(convolve(a, b) == schoolbook(a, b));
}

BOOST_AUTO_TEST_CASE(the_zeros_of_a_sparse_operand_are_not_packed) {
  IntegerPoly a(200'000);
  a.front() = mpz_class(1) << 2'000'000;
  a.back() = -a.front();
  IntegerPoly square(2 * a.size() - 1);
  square.front() = square.back() = mpz_class(1) << 4'000'000;
  square[a.size() - 1] = -2 * square.front();
  BOOST_CHECK(convolve(a, a) == square);
}

BOOST_AUTO_TEST_CASE(a_result_of_terabytes_is_an_error) {
  const IntegerPoly huge{mpz_class(1) << 100'000'000};
  BOOST_TEST(fails_with(NTTMUL_ERROR_TOO_LARGE, huge, IntegerPoly(200'000, 1)));
}

BOOST_AUTO_TEST_CASE(callbacks_are_heard_packed_and_term_by_term) {
  const IntegerPoly even = random_poly(2000, 500);
  for (const IntegerPoly& a : {even, uneven_poly(5000, 1), IntegerPoly{7}}) {
    std::vector<double> reports;
    (void)convolve(a, even, {.progress = [&](double fraction) { reports.push_back(fraction); }});
    BOOST_TEST_REQUIRE(!reports.empty());
    BOOST_TEST(std::is_sorted(reports.begin(), reports.end()));
    BOOST_TEST(reports.back() == 1.0);
    BOOST_TEST(fails_with(NTTMUL_ERROR_CANCELLED, a, even, {.cancelled = [] { return true; }}));
  }
}

BOOST_AUTO_TEST_CASE(too_low_a_memory_limit_names_the_least_that_will_do) {
  const auto check = [](const IntegerPoly& a, const IntegerPoly& b) {
    std::size_t least = 0;
    try {
      (void)convolve(a, b, {.memory_limit = 1000});
    } catch (const Error& error) {
      least = least_in(error.what());
    }
    BOOST_TEST_REQUIRE(least > 1000U);
    BOOST_CHECK(convolve(a, b, {.memory_limit = least}) == convolve(a, b));
    BOOST_TEST(fails_with(NTTMUL_ERROR_MEMORY_LIMIT, a, b, {.memory_limit = least - 1}));
  };
  check(random_poly(2000, 500), random_poly(1500, 500));
  // The large coefficients are multiplied one by one, after the others.
  IntegerPoly uneven = random_poly(20, 500);
  uneven[3] = (mpz_class(1) << 1'000'000) - 1;
  uneven[9] = (mpz_class(1) << 3'000'000) - 1;
  check(uneven, {uneven.begin(), uneven.begin() + 15});
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
