// Random trees, evaluated by GMP as they are built and written with the fewest parentheses.
#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "expression/calc.hpp"
#include "expression/estimate.hpp"
#include "support/limbs.hpp"

namespace nttmul::test {
namespace {

enum class Binding { sum, term, sign, power, factorial, atom };

struct Tree {
  std::string text;
  mpz_class value;
  Binding binding = Binding::atom;

  /// The text, for a place that binds so tightly.
  [[nodiscard]] std::string as(Binding least) const {
    return binding < least ? '(' + text + ')' : text;
  }
  [[nodiscard]] std::size_t bits() const { return mpz_sizeinbase(value.get_mpz_t(), 2); }
};

Tree random_constant() {
  const mpz_class value =
      uniform(0, 1) == 0 ? mpz_class(uniform(0, 12)) : to_mpz(any_limbs(log_uniform(1, 300)));
  return {uniform(0, 3) == 0 ? "0x" + value.get_str(16) : value.get_str(), value};
}

/// An operation that has no value, or one too large, gives way to its first operand.
Tree random_tree(std::size_t depth) {
  using enum Binding;
  if (depth == 0) {
    return random_constant();
  }
  Tree a = random_tree(depth - 1);
  const Tree b = uniform(0, 7) == 0 ? a : random_tree(uniform(0, depth - 1));
  mpz_class r;
  switch (uniform(0, 10)) {
    case 0:
      return {a.text + " + " + b.as(term), a.value + b.value, sum};
    case 1:
      return {a.text + '-' + b.as(term), a.value - b.value, sum};
    case 2:
      return {a.as(term) + '*' + b.as(sign), a.value * b.value, term};
    case 3:
      return b.value == 0 ? a : Tree{a.as(term) + '/' + b.as(sign), a.value / b.value, term};
    case 4:
      return b.value == 0 ? a : Tree{a.as(term) + '%' + b.as(sign), a.value % b.value, term};
    case 5:
      return {'-' + a.as(sign), -a.value, sign};
    case 6:
      if (b.value < 0 || b.value * a.bits() > 200'000) return a;
      mpz_pow_ui(r.get_mpz_t(), a.value.get_mpz_t(), b.value.get_ui());
      return {a.as(factorial) + '^' + b.as(sign), r, power};
    case 7:
      if (a.value < 0 || a.value > 10'000) return a;
      return {a.as(atom) + '!', mpz_class::factorial(a.value), factorial};
    case 8:
      return a.value < 0 ? a : Tree{"sqrt(" + a.text + ')', ::sqrt(a.value)};
    case 9:
      return {"gcd(" + a.text + ',' + b.text + ')', gcd(a.value, b.value)};
    default:
      if (b.value == 0) return a;
      const std::size_t exponent = uniform(0, 100);
      mpz_powm_ui(r.get_mpz_t(), a.value.get_mpz_t(), exponent, b.value.get_mpz_t());
      return {"powmod(" + a.text + ", " + std::to_string(exponent) + ", " + b.text + ')', r};
  }
}

BOOST_AUTO_TEST_SUITE(calc_random)

BOOST_AUTO_TEST_CASE(values_are_gmps) {
  for (std::size_t round = 0; round < scaled(2000, 200); ++round) {
    const Tree tree = random_tree(uniform(1, 6));
    BOOST_TEST((detail::calculate(tree.text, {.max_bytes = 1U << 24U}) == tree.value), tree.text);
  }
}

BOOST_AUTO_TEST_CASE(estimates_enclose_the_value) {
  for (std::size_t round = 0; round < scaled(2000, 200); ++round) {
    const Tree tree = random_tree(uniform(1, 6));
    std::vector<detail::Estimate> stack;
    for (const auto& node : detail::parse_pexpr(tree.text, detail::Language::integer, 100, {})) {
      const std::size_t count = detail::arity(node.operation);
      const detail::Estimate result = detail::estimate(node, std::span(stack).last(count));
      stack.resize(stack.size() - count);
      stack.push_back(result);
    }
    const detail::Estimate exact = detail::estimate(tree.value);
    constexpr double rounding = 1e-6;
    BOOST_TEST_INFO_SCOPE(tree.text);
    BOOST_TEST(stack.back().log_least <= exact.log_least + rounding);
    BOOST_TEST(stack.back().log_norm >= exact.log_norm - rounding);
    BOOST_TEST((stack.back().sign == 0 || stack.back().sign == exact.sign));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
