#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/certified/box.hpp>
#include <nttmul/certified/interval_mul.hpp>
#include <nttmul/ring.hpp>
#include <stdexcept>

#include "support/polynomials.hpp"

namespace nttmul::certified {
namespace {

using test::IntegerPoly;

static_assert(algebra::Field<Box>);

bool holds(const Box& box, const mpq_class& re, const mpq_class& im) {
  return mpfi_is_inside_q(re.get_mpq_t(), box.real()) != 0 &&
         mpfi_is_inside_q(im.get_mpq_t(), box.imag()) != 0;
}

BOOST_AUTO_TEST_SUITE(intervals)

BOOST_AUTO_TEST_CASE(boxes_hold_the_exact_results) {
  const auto any = [] { return static_cast<double>(test::uniform(0, 1U << 30U)) - 536870912.5; };
  for (std::size_t round = 0; round < 2000; ++round) {
    const mpq_class a(any());
    const mpq_class b(any());
    const mpq_class c(any());
    const mpq_class d(any());
    const Box x(a.get_d(), b.get_d(), static_cast<mpfr_prec_t>(test::uniform(2, 70)));
    const Box y(c.get_d(), d.get_d(), static_cast<mpfr_prec_t>(test::uniform(2, 70)));
    BOOST_TEST(holds(-x, -a, -b));
    BOOST_TEST(holds(x + y, a + c, b + d));
    BOOST_TEST(holds(x - y, a - c, b - d));
    BOOST_TEST(holds(x * y, a * c - b * d, a * d + b * c));
    BOOST_TEST(holds(x.inverse(), a / (a * a + b * b), -b / (a * a + b * b)));
  }
  BOOST_CHECK_THROW((void)Box().inverse(), std::domain_error);
}

BOOST_AUTO_TEST_CASE(pi_naive_approx) {
  // For a tiny angle 2 pi / 2^n, the sine is the angle to about 2n bits.
  const Box scale(mpz_class(1) << 39, 64);
  const Box pi = -Box::primitive_root(40, 64) * scale;
  const mpq_class approximation(355, 113);
  const mpq_class lower = approximation - mpq_class(1, 1'000'000);
  BOOST_TEST(mpfr_cmp_q(&pi.imag()->left, lower.get_mpq_t()) > 0);
  BOOST_TEST(mpfr_cmp_q(&pi.imag()->right, approximation.get_mpq_t()) < 0);
}

BOOST_AUTO_TEST_CASE(an_integer_is_taken_only_when_it_is_alone) {
  BOOST_CHECK(Box(-5).only_integer() == -5);
  BOOST_CHECK((Box(3, 20).inverse() * Box(-21)).only_integer() == -7);
  BOOST_TEST(!Box(5, 2).only_integer());        // [4, 6]
  BOOST_TEST(!Box(2.5, 0, 2).only_integer());   // [2, 3]
  BOOST_TEST(!Box(2.5, 0, 10).only_integer());  // none
  BOOST_TEST(!Box(2, 0.5, 10).only_integer());  // off the real line
}

BOOST_AUTO_TEST_CASE(a_box_that_cannot_hold_a_primitive_root_is_refused) {
  const algebra::Poly<Box> p{Box(1), Box(1)};
  for (unsigned n = 0; n < 20; ++n) {
    BOOST_TEST(algebra::is_primitive_root(n, Box::primitive_root(n, 2)));
    BOOST_TEST(algebra::is_primitive_root(n, Box::primitive_root(n, 64)));
    BOOST_TEST(!algebra::is_primitive_root(n + 1, Box::primitive_root(n, 64)));
  }
  BOOST_CHECK_THROW((void)algebra::fft_mul(2, Box::primitive_root(3, 64), p, p),
                    std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(the_papers_example) {
  BOOST_CHECK(interval_mul_at(IntegerPoly{-1, 1}, IntegerPoly{1, 1}, 12) ==
              (IntegerPoly{-1, 0, 1}));
  BOOST_TEST(poly_ring("(X-1)*(X+1) = X^2-1", {.product = interval_mul}).holds());
}

BOOST_AUTO_TEST_CASE(too_low_a_precision_is_undecided_and_never_wrong) {
  for (std::size_t round = 0; round < test::scaled(25, 4); ++round) {
    IntegerPoly a = test::random_poly(test::log_uniform(1, 20), 12);
    IntegerPoly b = test::random_poly(test::log_uniform(1, 20), 12);
    a.back() = b.back() = 2731;  // 101010101011: no fewer than twelve bits hold it
    const IntegerPoly product = test::schoolbook(a, b);
    for (long precision = 2; precision <= 64; ++precision) {
      BOOST_TEST_INFO_SCOPE(precision << " bits");
      if (const auto decided = interval_mul_at(a, b, precision)) {
        BOOST_CHECK(*decided == product);
        BOOST_TEST(precision >= 12);
      } else {
        BOOST_TEST(precision < 64);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_precision_rises_until_all_is_decided) {
  const IntegerPoly a = test::random_poly(400, 100);
  const IntegerPoly b = test::random_poly(300, 100);
  BOOST_TEST(!interval_mul_at(a, b, 216));
  BOOST_CHECK(interval_mul(a, b) == test::schoolbook(a, b));
}

BOOST_AUTO_TEST_CASE(empty_and_zero_operands_keep_the_stated_length) {
  BOOST_TEST(interval_mul(IntegerPoly{}, IntegerPoly{1}).empty());
  BOOST_CHECK(interval_mul(IntegerPoly(2), IntegerPoly{1, 2}) == IntegerPoly(3));
}

BOOST_AUTO_TEST_CASE(both_methods_agree_on_random_expressions) {
  for (std::size_t round = 0; round < test::scaled(200, 20); ++round) {
    const std::string text = test::random_expression(4, 0).text;
    BOOST_CHECK_MESSAGE(poly_ring(text, {.product = interval_mul}).left == poly_ring(text).left,
                        text);
  }
}

BOOST_AUTO_TEST_CASE(impossible_precisions_and_lengths_are_errors) {
  const IntegerPoly p{1, 1};
  BOOST_CHECK_THROW((void)interval_mul_at(p, p, 1), Error);
  BOOST_CHECK_THROW((void)interval_mul_at(p, p, 1L << 40), Error);
  BOOST_CHECK_THROW((void)interval_mul(IntegerPoly(600'000), p), Error);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::certified
