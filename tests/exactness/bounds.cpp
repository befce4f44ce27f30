#include "exactness/bounds.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace nttmul::test {
namespace {

using detail::Direction;
using Factor = BoundField::Factor;

constexpr Factor any_factor{Contract::residue, {Form::companion}};

Factor any_twiddle(Direction direction) {
  if (direction == Direction::forward) return {{Form::forward_twiddle}, {Form::forward_companion}};
  return {{Form::inverse_twiddle}, {Form::inverse_companion}};
}

std::string describe(Bound x) {
  constexpr std::array names{"plain",
                             "biased",
                             "a digit",
                             "a residue",
                             "a companion",
                             "a forward twiddle",
                             "a forward companion",
                             "an inverse twiddle",
                             "an inverse companion",
                             "a term",
                             "a difference of terms",
                             "a multiplier",
                             "a sum of multipliers"};
  const std::size_t i = static_cast<std::size_t>(x.form) - static_cast<std::size_t>(Form::plain);
  if (i >= names.size()) return "something unknown";
  if (x.form > Form::biased) return names[i];
  return names[i] + (" [" + std::to_string(x.low) + ", " + std::to_string(x.high) + "]");
}

/// Digits and residues are plain values too.
Form widened(Form form) {
  return form == Form::digit || form == Form::residue ? Form::plain : form;
}

void expect_constant(Factor w, Factor kind, const char* where) {
  expect(w.value, kind.value, where);
  expect(w.companion, kind.companion, where);
}

/// The rule's result, after a check of its operand.
Bound apply(const Rule& rule, Bound x) {
  expect(x, rule.from, rule.name);
  return rule.to;
}

/// The same for a reduction, which the audit may omit.
Bound apply_reduction(Rule Contract::*rule, Bound x) {
  const Bound reduced = apply(audited_contract().*rule, x);
  return is_omitted(rule) ? Bound{reduced.form, x.low, x.high} : reduced;
}

/// A sum or difference, of which y must be plain.
Bound combine(Bound x, Bound y, int low, int high) {
  const Bound limit = x.form == Form::biased ? audited_contract().any_biased : Contract::any_plain;
  expect(x, limit, "a sum or difference");
  expect(y, Contract::any_plain, "a sum or difference");
  expect(between(limit.form, low, high), limit, "a sum or difference");
  return between(limit.form, std::max<int>(low, limit.low), std::min<int>(high, limit.high));
}

}  // namespace

void expect(Bound x, Bound limit, const char* where) {
  const bool has_form = x.form == limit.form || widened(x.form) == limit.form;
  if (has_form && limit.low <= x.low && x.high <= limit.high) return;
  fault(std::string(where) + " has " + describe(x) + " for " + describe(limit));
}

Bound operator+(Bound x, Bound y) {
  if (x.form == Form::multiplier && y.form == Form::multiplier) return {Form::multiplier_sum};
  if (y.form == Form::biased) std::swap(x, y);
  return combine(x, y, x.low + y.low, x.high + y.high);
}

Bound operator-(Bound x, Bound y) {
  if (x.form == Form::term && y.form == Form::term) return {Form::term_difference};
  return combine(x, y, x.low - y.high, x.high - y.low);
}

Word to_word(Bound x) { return std::bit_cast<Word>(x); }
Bound to_bound(Word word) { return word == 0 ? plain(0) : std::bit_cast<Bound>(word); }

Bound BoundField::hull(Vec x, Vec y) {
  if (widened(x.form) != widened(y.form)) return {};
  return {x.form == y.form ? x.form : Form::plain, std::min(x.low, y.low),
          std::max(x.high, y.high)};
}

Bound BoundField::load_lanes(int width, const Word* from) {
  Vec x = to_bound(from[0]);
  for (int i = 1; i < width; ++i) {
    if (from[i] != from[0]) x = hull(x, to_bound(from[i]));
  }
  return x;
}

void BoundField::store_lanes(int width, Word* to, Vec x) { std::fill_n(to, width, to_word(x)); }

Bound BoundField::add_bias(Vec x) {
  expect(x, plain(audited_contract().growth.limit), "add_bias");
  return {Form::biased, x.low, x.high};
}

Bound BoundField::remove_bias(Vec x) {
  expect(x, audited_contract().any_biased, "remove_bias");
  return {Form::plain, x.low, x.high};
}

Bound BoundField::reduce(Vec x) { return apply_reduction(&Contract::reduce, x); }
Bound BoundField::reduce_biased(Vec x) { return apply_reduction(&Contract::reduce_biased, x); }
Bound BoundField::mul_one(Vec x) { return apply_reduction(&Contract::mul_one, x); }

detail::Constant BoundField::encode(Word value, Word p) {
  if (value >= p) fault("a constant is not reduced");
  return {to_word(any_factor.value), to_word(any_factor.companion)};
}

Factor BoundField::factor(Vec x) {
  expect(x, Contract::residue, "factor");
  return any_factor;
}

Factor BoundField::twiddle_for(Direction direction, Vec x) {
  expect(x, Contract::residue, "twiddle");
  return any_twiddle(direction);
}

Bound BoundField::value_for(Direction direction, Factor w) {
  expect_constant(w, any_twiddle(direction), "value_of");
  return audited_contract().value_of.to;
}

void BoundField::butterfly(Vec& x, Vec& y, Factor w) {
  expect_constant(w, any_twiddle(Direction::forward), "butterfly");
  expect(x, audited_contract().any_biased, "butterfly");
  const Vec product = apply(audited_contract().butterfly, y);
  y = x - product;
  x = x + product;
}

Bound BoundField::mul(Vec x, Factor w) {
  expect_constant(w, any_twiddle(Direction::inverse), "mul");
  return apply(audited_contract().mul, x);
}

Bound BoundField::weigh_digits(int count, const Vec* digits, const Factor* w) {
  const Rule& rule = audited_contract().weigh;
  if (count > detail::max_digits) fault("weigh has too many digits");
  for (int i = 1; i < count; ++i) {
    expect(digits[i], rule.from, rule.name);
    expect_constant(w[i], any_factor, rule.name);
  }
  return apply(rule, digits[0]);
}

Bound BoundField::dot_terms(int count, const Vec* x, const Factor* w) {
  if (count > Contract::max_dot_terms) fault("dot has too many terms");
  for (int i = 0; i < count; ++i) expect_constant(w[i], any_factor, "dot");
  for (int i = 1; i < count; ++i) expect(x[i], Contract::residue, "dot");
  return apply(audited_contract().dot, x[0]);
}

Bound BoundField::term(Vec x) {
  expect(x, audited_contract().sum.from, "term");
  return {Form::term};
}

Bound BoundField::term(Vec x, Factor w, bool /*negate*/) {
  expect_constant(w, any_twiddle(Direction::forward), "term");
  return term(x);
}

Bound BoundField::multiplier(Vec x) {
  expect(x, audited_contract().sum.from, "multiplier");
  return {Form::multiplier};
}

BoundField::Sum BoundField::product(Vec x, Vec y) {
  Sum sum{0};
  add_product(sum, x, y);
  return sum;
}

void BoundField::add_product(Sum& sum, Vec x, Vec y) {
  const Contract& contract = audited_contract();
  if (contract.biased_multipliers && y.form == Form::biased) y = multiplier(y);
  const bool is_early = sum.products < Contract::max_products / 2;
  if (contract.is_narrow && is_early && y.form == Form::multiplier_sum) y.form = Form::multiplier;
  if (contract.is_narrow && !is_early && x.form == Form::term_difference) x.form = Form::term;
  expect(x, {Form::term}, "a product");
  expect(y, {Form::multiplier}, "a product");
  if (++sum.products > Contract::max_products) fault("a sum has too many products");
}

Bound BoundField::collapse(Sum /*sum*/) { return audited_contract().sum.to; }

BoundField::Halves BoundField::whole(Vec x) {
  expect(x, Contract::residue, "whole");
  return {Contract::max_halves, 0};  // nothing may be added to it
}

BoundField::Halves BoundField::halves(Vec x, const detail::Fraction& y) {
  Halves sum{0, 0};
  add_halves(sum, x, y);
  return sum;
}

void BoundField::add_halves(Halves& sum, Vec x, const detail::Fraction& y) {
  expect(x, Contract::residue, "halves");
  if (y.numerator >> 52 != 0) fault("a fraction is not below one");
  sum.numerators |= y.numerator;
  if (++sum.products > Contract::max_halves) fault("a sum has too many halves");
}

void BoundField::expect_scale(const Halves& sum, int bits) {
  if (bits > detail::max_digit_bits) fault("a column has too large a scale");
  const bool is_exact = (sum.numerators & detail::low_bits(52 - bits)) == 0;
  if (bits != 0 && !is_exact) fault("a column of the CRT is rounded");
}

}  // namespace nttmul::test
