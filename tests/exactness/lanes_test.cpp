// The real lane types, run over unknown numbers: each operation keeps the contract, and its result
// is congruent to the true one, for all operands and all constants.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <set>
#include <string>
#include <vector>

#include "exactness/column_proofs.hpp"
#include "exactness/lane_proofs.hpp"
#include "poly/plan.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using Arithmetics = std::tuple<Ifma, Doubles, Montgomery>;

/// The next modulus, going up or down, that a polynomial product would take for its own prime.
Word own_prime(Word from, int direction) {
  const Word step = Word{1} << detail::plan_polynomial(1, 1, 2).shape.levels();
  Word m = from / step * step + 1;
  while (!detail::plan_polynomial(1, 1, m).own_prime) m += direction * step;
  return m;
}

/// The engine's primes, then those own primes that leave the least room, then some others.
std::vector<Word> primes_to_prove() {
  constexpr Word top = detail::low_bits(detail::prime_bits);
  std::vector<Word> primes(detail::primes.begin(), detail::primes.end());
  if (light()) return {primes.back(), own_prime(log_uniform(3, top / 32), 1)};
  primes.insert(primes.end(), {own_prime(3, 1), own_prime(top, -1), own_prime(top / 17 * 16, 1),
                               own_prime(top / 17, 1), 998244353});
  for (int i = 0; i < 2; ++i) primes.push_back(own_prime(log_uniform(3, top / 32), 1));
  return primes;
}

/// Of the digits of every integer product.
std::set<int> digit_widths() {
  std::set<int> widths;
  for (int count = detail::min_integer_primes; count <= detail::max_primes; ++count) {
    for (int bits = detail::min_bits(count); bits <= detail::max_bits(count); ++bits) {
      const detail::Layout& layout = detail::layout_for(bits, detail::digits_for(count));
      widths.insert(layout.width.begin(), layout.width.begin() + layout.digits);
    }
  }
  return light() ? std::set{*widths.begin(), *widths.rbegin()} : widths;
}

/// What keeps a proof from going through, or nothing.
std::string obstacle_to(Action proof) {
  try {
    proof();
  } catch (const Unproved& unproved) {
    return unproved.what();
  }
  return "";
}

void check(const char* name, Action proof) {
  const std::string obstacle = obstacle_to(proof);
  BOOST_TEST(obstacle.empty(), name << ": " << obstacle);
}

void check_refused(const char* name, Action proof) {
  BOOST_TEST(!obstacle_to(proof).empty(), name << " is proved");
}

BOOST_AUTO_TEST_SUITE(lanes_over_unknowns)

BOOST_AUTO_TEST_CASE_TEMPLATE(every_operation_keeps_the_contract, Arithmetic, Arithmetics) {
  for (const Word p : primes_to_prove()) {
    BOOST_TEST_INFO_SCOPE("modulo " << p);
    const LaneProofs<Arithmetic> prove(p);
    check("+ and -", [&] { prove.sums_and_differences(); });
    check("the bias", [&] { prove.biases(); });
    check("reduce", [&] { prove.reduce(); });
    check("reduce_biased", [&] { prove.reduce_biased(); });
    check("mul_one", [&] { prove.mul_one(); });
    check("twiddle and value_of", [&] { prove.twiddles(); });
    check("butterfly", [&] { prove.butterfly(); });
    check("mul", [&] { prove.mul(); });
    check("weigh", [&] { prove.weigh(); });
    // An own prime is the only one of its product, so Garner's sum has one term.
    const bool is_own = std::ranges::count(detail::primes, p) == 0;
    check("dot", [&] {
      if (is_own) return prove.template dot<1>();
      return light() ? prove.template dot<3>() : prove.dot();
    });
    check("sum", [&] { prove.sum_of_products(); });
    check("pack and unpack", [&] { prove.packing(); });
    if constexpr (std::is_same_v<Arithmetic, Ifma>) {
      check("factor and twiddle", [&] { prove.shoup_quotients(); });
    }
    // It computes on a plain word, which cannot be an unknown.
    for (const Word value : {Word{0}, Word{1}, p - 1, uniform(0, p - 1)}) {
      check("encode", [&] { prove.encoding(value); });
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(columns_hold_their_sums, Arithmetic, Arithmetics) {
  const ColumnProofs<typename Arithmetic::Lanes> prove;
  for (const int bits : digit_widths()) {
    BOOST_TEST_INFO_SCOPE(bits << " bits");
    // Fractions may be zero, so the longest sums cover the others.
    for (const int below : {0, Contract::max_halves}) {
      check("column", [&] { prove.exact(below, Contract::max_halves, bits, bits); });
    }
  }
  check("quotient", [&] { prove.estimate(detail::CoefficientModulus::max_primes, 1); });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(too_small_a_bound_is_not_proved, Arithmetic, Arithmetics) {
  LaneProofs<Arithmetic> prove(detail::primes[0]);
  Contract& asked = prove.contract;
  for (Rule* rule : {&asked.reduce, &asked.reduce_biased, &asked.mul_one, &asked.mul, &asked.weigh,
                     &asked.value_of, &asked.sum}) {
    rule->to.high = 0;
  }
  asked.butterfly.to = plain(asked.growth.product - 1);
  asked.dot.to = plain(0);
  asked.unpacked = 0;
  check_refused("reduce", [&] { prove.reduce(); });
  check_refused("reduce_biased", [&] { prove.reduce_biased(); });
  check_refused("mul_one", [&] { prove.mul_one(); });
  check_refused("twiddles", [&] { prove.twiddles(); });
  check_refused("butterfly", [&] { prove.butterfly(); });
  check_refused("mul", [&] { prove.mul(); });
  check_refused("weigh", [&] { prove.weigh(); });
  check_refused("dot", [&] { prove.dot(); });
  check_refused("sum_of_products", [&] { prove.sum_of_products(); });
  check_refused("packing", [&] { prove.packing(); });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(an_inexact_column_is_not_proved, Arithmetic, Arithmetics) {
  ColumnProofs<typename Arithmetic::Lanes> prove;
  constexpr int bits = detail::max_digit_bits;
  check_refused("exact", [&] { prove.exact(0, 1, bits, bits + 1); });
  check_refused("estimate", [&] { prove.estimate(1, {1, 2}); });
  prove.contract.column_above /= 2;
  check_refused("exact", [&] { prove.exact(0, Contract::max_halves, bits, bits); });
}

BOOST_AUTO_TEST_CASE(what_would_overflow_is_not_proved) {
  LaneProofs<Ifma> ifma(detail::primes[0]);
  LaneProofs<Doubles> doubles(detail::primes[0]);
  for (Contract* asked : {&ifma.contract, &doubles.contract}) {
    asked->mul.from = asked->dot.from = plain(detail::lane_bound + 1);
    asked->butterfly.from = asked->sum.from = biased(detail::lane_bound + 1);
  }
  check_refused("ifma.mul", [&] { ifma.mul(); });
  check_refused("ifma.dot", [&] { ifma.dot(); });
  check_refused("ifma.butterfly", [&] { ifma.butterfly(); });
  check_refused("ifma.sum_of_products", [&] { ifma.sum_of_products(); });
  check_refused("doubles.mul", [&] { doubles.mul(); });
  check_refused("doubles.dot", [&] { doubles.dot(); });
  check_refused("doubles.butterfly", [&] { doubles.butterfly(); });
  check_refused("doubles.sum_of_products", [&] { doubles.sum_of_products(); });

  // Three quarters of 2^48 is too far below it for the top bits to give a quotient.
  const Word unfit = (Word{3} << (detail::prime_bits - 2)) + 1;
  BOOST_TEST(!detail::fits_lanes(unfit));
  check_refused("mul_one", [&] { LaneProofs<Ifma>(unfit).mul_one(); });
}

// Below 2^52 a sum of doubles keeps the product's error. An unsigned multiplier takes nothing
// negative: neither a value below the bias nor a difference of terms.
BOOST_AUTO_TEST_CASE(a_result_that_is_not_congruent_is_not_proved) {
  LaneProofs<Doubles> doubles(detail::primes[0]);
  doubles.contract.any_biased = biased(detail::lane_bound + 1);
  check_refused("doubles.butterfly", [&] { doubles.butterfly(); });
  LaneProofs<Ifma> ifma(detail::primes[0]);
  ifma.contract.is_narrow = true;
  ifma.contract.any_biased = doubles.contract.any_biased;
  check_refused("ifma.packing", [&] { ifma.packing(); });
  check_refused("ifma.sum_of_products", [&] { ifma.sum_of_products(); });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
