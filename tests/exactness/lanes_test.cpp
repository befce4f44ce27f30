// The real lane types, run over unknown numbers: each operation keeps the contract, and its result
// is congruent to the true one, for all operands and all constants.
#include <boost/test/unit_test.hpp>
#include <optional>
#include <vector>

#include "backend/double_lanes.hpp"
#include "backend/ifma_lanes.hpp"
#include "backend/montgomery_lanes.hpp"
#include "exactness/contract.hpp"
#include "exactness/symbolic_isa.hpp"
#include "plan/polynomial.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using detail::low_bits;

// How each arithmetic holds a plain value.

struct Ifma {
  using Lanes = detail::IfmaLanes<SymbolicIfma>;
  static mpz_class radix() { return mpz_class(1) << 52; }

  /// Products of unknowns that start from zero have the tightest bounds in unsigned arithmetic.
  static Expr any(const mpz_class& low, const mpz_class& high) {
    return any_integer(0, high - low) + low;
  }
  static Words holding(const Expr& x) { return Words(x + any_integer(-4096, 4096) * radix()); }
  static Expr held(const Words& x) { return centred(x.congruent(), radix()); }

  /// The lanes compute this too, but in a form that hides its error.
  static Words companion(const Lanes& /*field*/, const Words& w, Word p) {
    return Words(floor_div(w.value() * radix(), p));
  }
};

template <class L>
struct Directly {
  using Lanes = L;
  using Vec = typename L::Vec;

  static Expr any(const mpz_class& low, const mpz_class& high) { return any_integer(low, high); }
  static Vec holding(const Expr& x) { return Vec(x); }
  static Expr held(const Vec& x) { return x.value; }
  static Vec companion(const Lanes& field, const Vec& w, Word /*p*/) { return field.companion(w); }
};

using Doubles = Directly<detail::DoubleLanes<SymbolicFma>>;
using Montgomery = Directly<detail::MontgomeryLanes<SymbolicScalars>>;
using Arithmetics = std::tuple<Ifma, Doubles, Montgomery>;

/// The proofs for one arithmetic and one prime. Each throws Unproved unless it goes through.
template <class Arithmetic>
class Proofs {
  using Lanes = typename Arithmetic::Lanes;
  using Vec = typename Lanes::Vec;
  using Factor = typename Lanes::Factor;

 public:
  explicit Proofs(Word p) : p_(p), unit_(detail::unit_of(p)) {
    const Word radix = detail::pow_mod(2, Lanes::radix_bits, p);
    for_each_case([&] {
      field_.emplace(
          detail::Modulus{p, unit_, detail::inverse_mod_word(p), Lanes::encode(radix, p)});
      one_ = Arithmetic::held(Lanes::broadcast(Lanes::encode(1, p).value));
    });
  }

  void sums_and_differences() const {
    for_each_case([&] {
      const Operand y = any(contract::any_plain);
      for (const Bound bound : {contract::any_plain, contract::any_lifted}) {
        const Operand x = any(bound);
        require_equal(value_of(x.lanes + y.lanes, bound.form), x.value + y.value);
        require_equal(value_of(x.lanes - y.lanes, bound.form), x.value - y.value);
      }
    });
  }

  void reduction(const contract::Rule& rule, Vec (Lanes::*reduce)(Vec) const) const {
    for_each_case([&] {
      const Operand x = any(rule.from);
      require_congruent(checked(rule, (*field_.*reduce)(x.lanes)), x.value);
    });
  }

  void product(const contract::Rule& rule) const {
    for_each_case([&] {
      const Operand x = any(rule.from);
      const Operand w = any(contract::residue);
      require_congruent(checked(rule, field_->mul(x.lanes, factor(w))) * one_, x.value * w.value);
    });
  }

  template <int Terms>
  void dot(Bound first) const {
    for_each_case([&] {
      Vec x[Terms];
      Factor w[Terms];
      Expr sum;
      for (int i = 0; i < Terms; ++i) {
        const Operand term = i == 0 ? any(first) : any_below(Word{1} << detail::prime_bits);
        const Operand weight = any(contract::residue);
        x[i] = term.lanes;
        w[i] = factor(weight);
        sum += term.value * weight.value;
      }
      require_congruent(checked(contract::dot, field_->template dot<Terms>(x, w)) * one_, sum);
    });
    if constexpr (Terms > 1) dot<Terms - 1>(first);
  }

  /// A shorter sum is one of these with some terms zero.
  void sum_of_products(const contract::Rule& rule) const {
    const Span terms = span_of_terms();
    for_each_case([&] {
      auto sum = field_->empty_sum();
      Expr expected;
      for (int i = 0; i < contract::max_products; ++i) {
        const Expr term = any_integer(floor(terms.low), floor(terms.high));
        const Operand y = any(rule.from);
        Lanes::add_product(sum, Arithmetic::holding(term), y.lanes);
        expected += term * y.value;
      }
      require_congruent(checked(rule, field_->collapse(sum)) * power_of_two(Lanes::radix_bits),
                        expected);
    });
  }

  void digits() const {
    for_each_case([&] {
      const Operand digit = any(contract::digit);
      require_equal(Arithmetic::held(digit.lanes), digit.value);
      require_within(digit.value, limits(contract::digit), "a digit");
    });
  }

  void halves(Word word) const {
    for_each_case([&] {
      const Operand x = any(contract::residue);
      Words low;
      Words high;
      Lanes::add_halves(low, high, x.lanes, word);
      require_within(low.value(), {0, low_bits(contract::half_bits)}, "the low half");
      require_equal(low.value() + high.value() * power_of_two(contract::half_bits),
                    x.value * mpz_class(word));
    });
  }

  /// A constant from a table is one of those that the other proofs cover.
  void encoding(Word value) const {
    for_each_case([&] {
      const detail::Constant constant = Lanes::encode(value, p_);
      const Vec w = Lanes::broadcast(constant.value);
      require_congruent(value_of(w, Form::residue), one_ * mpz_class(value));
      require_within(Arithmetic::held(w), {0, p_ - 1}, "a constant");
      const Span covered = span_of(Arithmetic::held(Arithmetic::companion(*field_, w, p_)));
      require_within(Arithmetic::held(Lanes::broadcast(constant.companion)), covered,
                     "its companion");
    });
  }

  void shoup_quotient() const {
    for_each_case([&] {
      const Operand w = any(contract::residue);
      const Expr quotient =
          with_small_coefficients(field_->companion(w.lanes).congruent(), Ifma::radix());
      require_within(w.value * Ifma::radix() - quotient * mpz_class(p_), {0, p_ - 1},
                     "the remainder of a companion");
    });
  }

 private:
  struct Operand {
    Expr value;
    Vec lanes;
  };

  [[nodiscard]] Span limits(Bound bound) const {
    if (bound.form == Form::residue) return {0, p_ - 1};
    const mpq_class grain = mpq_class(unit_) / grains_per_unit;
    return {bound.low * grain, bound.high * grain};
  }

  static Operand any_below(Word limit) {
    const Expr n = any_integer(0, limit - 1);
    return {n, Lanes::from_ints(Words(n))};
  }

  [[nodiscard]] Operand any(Bound bound) const {
    if (bound.form == Form::digit) return any_below(Word{1} << detail::max_digit_bits);
    if (bound.form == Form::residue) return any_below(p_);
    const Expr x = Arithmetic::any(floor(limits(bound).low), floor(limits(bound).high));
    const Vec lanes = Arithmetic::holding(x);
    return {x, bound.form == Form::lifted ? field_->lift(lanes) : lanes};
  }

  [[nodiscard]] Factor factor(const Operand& w) const {
    return {w.lanes, Arithmetic::companion(*field_, w.lanes, p_)};
  }

  [[nodiscard]] Expr value_of(const Vec& x, Form form) const {
    if (form == Form::residue) return Lanes::to_ints(x).value();
    return Arithmetic::held(form == Form::lifted ? field_->lower(x) : x);
  }

  /// The value of a rule's result.
  [[nodiscard]] Expr checked(const contract::Rule& rule, const Vec& result) const {
    Expr value = value_of(result, rule.to.form);
    require_within(value, limits(rule.to), rule.name);
    return value;
  }

  /// Zero, and all that term() can give.
  [[nodiscard]] Span span_of_terms() const {
    Span all;
    for (const int sign : {0, 1, -1}) {
      for_each_case([&] {
        const Operand x = any(contract::make_term.from);
        const Operand w = any(contract::residue);
        const Expr term = Arithmetic::held(sign == 0 ? field_->term(x.lanes)
                                                     : field_->term(x.lanes, factor(w), sign < 0));
        require_congruent(term * one_, x.value * (sign == 0 ? one_ : w.value * mpz_class(sign)));
        const Span span = span_of(term);
        all = {std::min(all.low, span.low), std::max(all.high, span.high)};
      });
    }
    return all;
  }

  void require_congruent(const Expr& x, const Expr& y) const {
    require(is_multiple(x - y, p_), "the result is congruent to the true one");
  }
  static void require_equal(const Expr& x, const Expr& y) {
    require_within(x - y, {0, 0}, "the error");
  }

  Word p_;
  Word unit_;
  std::optional<Lanes> field_;
  Expr one_;  // the value that stands for the constant 1
};

/// The next modulus, going up or down, that a polynomial product would take for its own prime.
Word own_prime(Word from, int direction) {
  const Word step = Word{1} << detail::plan_polynomial(1, 1, 2).shape.levels();
  Word m = from / step * step + 1;
  while (!detail::plan_polynomial(1, 1, m).own_prime) m += direction * step;
  return m;
}

/// The engine's primes, then those own primes that leave the least room, then some others.
std::vector<Word> primes_to_prove() {
  constexpr Word top = low_bits(detail::prime_bits);
  std::vector<Word> primes(detail::primes.begin(), detail::primes.end());
  if (light()) return {primes.back(), own_prime(log_uniform(3, top / 32), 1)};
  primes.insert(primes.end(), {own_prime(3, 1), own_prime(top, -1), own_prime(top / 17 * 16, 1),
                               own_prime(top / 17, 1), 998244353});
  for (int i = 0; i < 2; ++i) primes.push_back(own_prime(log_uniform(3, top / 32), 1));
  return primes;
}

/// A test's line for a proof.
template <class Proof>
void check(const char* name, const Proof& proof) {
  std::string failure;
  try {
    proof();
  } catch (const Unproved& unproved) {
    failure = unproved.what();
  }
  BOOST_TEST(failure.empty(), name << ": " << failure);
}

BOOST_AUTO_TEST_SUITE(lanes_over_unknowns)

BOOST_AUTO_TEST_CASE_TEMPLATE(every_operation_keeps_the_contract, Arithmetic, Arithmetics) {
  using Lanes = typename Arithmetic::Lanes;
  for (const Word p : primes_to_prove()) {
    BOOST_TEST_INFO_SCOPE("modulo " << p);
    const Proofs<Arithmetic> prove(p);
    check("+ and -", [&] { prove.sums_and_differences(); });
    check("reduce", [&] { prove.reduction(contract::reduce, &Lanes::reduce); });
    check("reduce_lifted",
          [&] { prove.reduction(contract::reduce_lifted, &Lanes::reduce_lifted); });
    check("mul_one", [&] { prove.reduction(contract::mul_one, &Lanes::mul_one); });
    check("mul", [&] { prove.product(contract::mul); });
    check("mul of a digit", [&] { prove.product(contract::mul_digit); });
    check("dot", [&] { prove.template dot<contract::max_dot_terms>(contract::dot.from); });
    check("dot of a residue", [&] { prove.template dot<1>(contract::residue); });
    check("sum", [&] { prove.sum_of_products(contract::sum); });
    check("from_ints", [&] { prove.digits(); });
    if constexpr (std::is_same_v<Arithmetic, Ifma>) {
      check("companion", [&] { prove.shoup_quotient(); });
    }

    // These two take a plain word, which cannot be an unknown.
    constexpr Word widest = low_bits(contract::half_bits);
    for (const Word word : {Word{0}, Word{1}, widest, uniform(0, widest)}) {
      // It does not use the prime, so a wide range of residues covers a narrow one. The prover
      // fails on some words when the range is very narrow.
      const Proofs<Arithmetic> wide(std::max(p, detail::primes.back()));
      check("add_halves", [&] { wide.halves(word); });
    }
    for (const Word value : {Word{0}, Word{1}, p - 1, uniform(0, p - 1)}) {
      check("encode", [&] { prove.encoding(value); });
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(too_small_a_bound_is_not_proved, Arithmetic, Arithmetics) {
  const Proofs<Arithmetic> prove(detail::primes[0]);
  const Bound tight = between(Form::plain, -grains_per_unit / 2 + 1, grains_per_unit);
  BOOST_CHECK_THROW(prove.product({"mul", contract::mul.from, tight}), Unproved);
  BOOST_CHECK_THROW(prove.sum_of_products({"sum", contract::sum.from, tight}), Unproved);
}

BOOST_AUTO_TEST_CASE(what_would_overflow_is_not_proved) {
  const contract::Rule wide_mul{"mul", lifted(detail::lane_bound + 1), plain(1)};
  BOOST_CHECK_THROW(Proofs<Ifma>(detail::primes[0]).product(wide_mul), Unproved);
  BOOST_CHECK_THROW(Proofs<Doubles>(detail::primes[0]).product(wide_mul), Unproved);
  BOOST_CHECK_THROW(
      Proofs<Doubles>(detail::primes[0]).sum_of_products({"sum", lifted(8), plain(1)}), Unproved);

  // Three quarters of 2^48 is too far below it for the top bits to give a quotient.
  const Word unfit = (Word{3} << (detail::prime_bits - 2)) + 1;
  BOOST_TEST(!detail::fits_lanes(unfit));
  BOOST_CHECK_THROW(Proofs<Ifma>(unfit).reduction(contract::mul_one, &Ifma::Lanes::mul_one),
                    Unproved);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
