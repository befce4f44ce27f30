// The sums of the small product in doubles, run over unknown numbers: the integers that are read
// from their bits give the true sum, for all digits.
#include "kernel/digit_sum.hpp"

#include <boost/test/unit_test.hpp>

#include "exactness/symbolic_isa.hpp"

namespace nttmul::test {
namespace {

struct SymbolicDigits : SymbolicFma {
  static Words bits_of(const Real& x) {
    Words bits;
    reinterpret(x, bits);
    return bits;
  }
};

using Sum = detail::DigitSum<SymbolicDigits>;
constexpr Word max_digit = detail::low_bits(detail::double_digit_bits);

Expr any_digit() { return any_integer(0, max_digit); }

/// Also the bounds that a column's bound is made of.
void require_sum(const Sum& sum, const Expr& expected, int terms) {
  const mpq_class radix = power_of_two(detail::double_digit_bits);
  const Expr high = sum.high().value() - mpz_class(Sum::bias);
  const Expr excess = sum.excess().value() - mpz_class(Sum::bias);
  require_within(high * radix - excess - expected, {0, 0}, "the error of the sum");
  require_within(excess, {-terms * radix / 2, terms * radix / 2}, "the excess");
  require_within(high, {-terms * radix, terms * radix}, "the high part");
}

void prove_products(int terms, const mpz_class& largest) {
  for_each_case([&] {
    Sum sum;
    Expr expected;
    for (int i = 0; i < terms; ++i) {
      const Expr x = any_integer(-largest, largest);
      const Expr y = any_integer(-largest, largest);
      sum.add(Real(x), Real(y));
      expected += x * y;
    }
    require_sum(sum, expected, terms);
  });
}

void prove_weighted_products(int count) {
  for_each_case([&] {
    Sum sum;
    Expr expected;
    for (int i = 0; i < count; ++i) {
      const Expr weight = any_integer(0, 2);
      const Expr x = any_digit();
      const Expr y = any_digit();
      sum.add_weighted(Real(weight), Real(x), Real(y));
      expected += weight * x * y;
    }
    require_sum(sum, expected, 2 * count);
  });
}

/// One term, whose factors are among those that prove_products covers.
void prove_differences() {
  for_each_case([] {
    const Expr x0 = any_digit();
    const Expr x1 = any_digit();
    const Expr y0 = any_digit();
    const Expr y1 = any_digit();
    require_within((Real(y0) - Real(x0)).value, {-mpz_class(max_digit), max_digit}, "a difference");
    Sum sum;
    sum.add_differences(Real(x0), Real(x1), Real(y0), Real(y1));
    require_sum(sum, x0 * x1 + y0 * y1 - x0 * y1 - x1 * y0, 2);
  });
}

BOOST_AUTO_TEST_SUITE(digit_sums)

BOOST_AUTO_TEST_CASE(every_sum_is_exact) {
  for (int terms = 1; terms <= Sum::max_terms; ++terms) {
    BOOST_CHECK_NO_THROW(prove_products(terms, max_digit));
  }
  BOOST_CHECK_NO_THROW(prove_weighted_products(Sum::max_terms / 2));
  BOOST_CHECK_NO_THROW(prove_differences());
}

BOOST_AUTO_TEST_CASE(one_term_too_many_is_not_proved) {
  BOOST_CHECK_THROW(prove_products(Sum::max_terms + 1, max_digit), Unproved);
  BOOST_CHECK_THROW(prove_weighted_products(Sum::max_terms / 2 + 1), Unproved);
}

// So the sums of Karatsuba's method must be carried in full.
BOOST_AUTO_TEST_CASE(a_digit_too_large_by_two_is_not_proved) {
  BOOST_CHECK_THROW(prove_products(Sum::max_terms, max_digit + 2), Unproved);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
