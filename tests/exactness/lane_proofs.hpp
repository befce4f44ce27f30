// The proofs that a lane type keeps the contract modulo one prime, and that each result is
// congruent to the true one, for all operands and all constants.
#pragma once

#include <optional>

#include "exactness/arithmetics.hpp"
#include "exactness/contract.hpp"

namespace nttmul::test {

/// Each proof throws Unproved unless it goes through.
template <class Arithmetic>
class LaneProofs {
  using Lanes = typename Arithmetic::Lanes;
  using Vec = typename Lanes::Vec;
  using Factor = typename Lanes::Factor;
  using Direction = detail::Direction;

 public:
  /// What is proved. A test may ask for more, to see that fail.
  Contract contract = Contract::of<Lanes>();

  explicit LaneProofs(Word p) : p_(p), unit_(detail::unit_of(p)) {
    contract.is_narrow = Arithmetic::can_be_narrow;
    const Word radix = detail::pow_mod(2, Lanes::radix_bits, p);
    for_each_case([&] {
      field_.emplace(detail::Modulus{p, Lanes::encode(radix, p)});
      one_ = Arithmetic::held(Lanes::broadcast(Lanes::encode(1, p).value));
      bias_ = Arithmetic::held(field_->add_bias(Vec{}));
      require(!has_unknowns(), "the field is made of known numbers");
      require_congruent(bias_, {});
    });
  }

  /// Whenever the result is within the limit.
  void sums_and_differences() const {
    for (const Bound bound : {Contract::any_plain, contract.any_biased}) {
      for_each_case([&] {
        const Operand x = any(bound);
        const Expr result = any(bound).value;
        const Expr y = result - x.value;
        require_equal(value_of(x.lanes + Arithmetic::holding(y), bound.form), result);
        require_equal(value_of(x.lanes - Arithmetic::holding(-y), bound.form), result);
      });
    }
  }

  void biases() const {
    for_each_case([&] {
      const Operand x = any(contract.any_biased);
      require_equal(value_of(field_->remove_bias(x.lanes), Form::plain), x.value);
      require_equal(value_of(field_->add_bias(Arithmetic::holding(x.value)), Form::biased),
                    x.value);
    });
  }

  void reduce() const { reduction(contract.reduce, &Lanes::reduce); }
  void reduce_biased() const { reduction(contract.reduce_biased, &Lanes::reduce_biased); }
  void mul_one() const { reduction(contract.mul_one, &Lanes::mul_one); }

  void twiddles() const {
    for_each_case([&] {
      const Operand w = any(contract.value_of.from);
      for (const Vec& value :
           {field_->template value_of<Direction::forward>(twiddle<Direction::forward>(w)),
            field_->template value_of<Direction::inverse>(twiddle<Direction::inverse>(w))}) {
        require_congruent(checked(contract.value_of, value), w.value);
      }
    });
  }

  void butterfly() const {
    const Rule& rule = contract.butterfly;
    for_each_case([&] {
      Operand x = any(biased(contract.any_biased.high - rule.to.high));
      Operand y = any(rule.from);
      const Operand w = any(Contract::residue);
      field_->butterfly(x.lanes, y.lanes, twiddle<Direction::forward>(w));
      for (const Expr& product :
           {value_of(x.lanes, Form::biased) - x.value, x.value - value_of(y.lanes, Form::biased)}) {
        require_within(product, limits(rule.to), rule.name);
        require_congruent(product * one_, y.value * w.value);
      }
    });
  }

  void mul() const {
    for_each_case([&] {
      const Operand x = any(contract.mul.from);
      const Operand w = any(Contract::residue);
      const Vec product = field_->mul(x.lanes, twiddle<Direction::inverse>(w));
      require_congruent(checked(contract.mul, product) * one_, x.value * w.value);
    });
  }

  template <int Digits = detail::max_digits>
  void weigh() const {
    for_each_case([&] {
      Vec digits[Digits];
      Factor w[Digits];
      Expr sum;
      for (int i = 0; i < Digits; ++i) {
        const Operand digit = any(contract.weigh.from);
        const Operand weight = any(Contract::residue);
        digits[i] = digit.lanes;
        if (i != 0) w[i] = factor(weight);
        sum += digit.value * (i == 0 ? one_ : weight.value);
      }
      const Vec weighed = field_->template weigh<Digits>(digits, w);
      require_congruent(checked(contract.weigh, weighed) * one_, sum);
    });
    if constexpr (Digits > 1) weigh<Digits - 1>();
  }

  template <int Terms = Contract::max_dot_terms>
  void dot() const {
    for_each_case([&] {
      Vec x[Terms];
      Factor w[Terms];
      Expr sum;
      for (int i = 0; i < Terms; ++i) {
        const Operand term =
            i == 0 ? any(contract.dot.from) : any_below(Word{1} << detail::prime_bits);
        const Operand weight = any(Contract::residue);
        x[i] = term.lanes;
        w[i] = factor(weight);
        sum += term.value * weight.value;
      }
      require_congruent(checked(contract.dot, field_->template dot<Terms>(x, w)) * one_, sum);
    });
    if constexpr (Terms > 1) dot<Terms - 1>();
  }

  /// Terms and multipliers may be zero, so this covers shorter sums, and those without differences
  /// of terms or sums of multipliers.
  void sum_of_products() const {
    const Span terms = span_of_terms();
    const Span multipliers = span_of_multipliers();
    for_each_case([&] {
      typename Lanes::Sum sum;
      Expr expected;
      for (int i = 0; i < Contract::max_products; ++i) {
        Operand x = any_in(terms);
        Operand y = any_in(multipliers);
        if (contract.is_narrow && i < Contract::max_products / 2) {
          const Operand other = any_in(multipliers);
          y = {y.value + other.value, y.lanes + other.lanes};
        } else if (contract.is_narrow) {
          const Operand other = any_in(terms);
          x = {x.value - other.value, x.lanes - other.lanes};
        }
        if (i == 0) sum = field_->product(x.lanes, y.lanes);
        if (i != 0) Lanes::add_product(sum, x.lanes, y.lanes);
        expected += x.value * y.value;
      }
      const Expr result = checked(contract.sum, field_->collapse(sum));
      require_congruent(result * power_of_two(Lanes::radix_bits), expected);
    });
  }

  /// Packing keeps a value in 48 bits, and unpacking reads it from them whatever the others are.
  void packing() const {
    packing<false>();
    packing<true>();
  }

  /// A constant from a table is one of the factors that the other proofs cover.
  void encoding(Word value) const {
    for_each_case([&] {
      const detail::Constant constant = Lanes::encode(value, p_);
      const Vec w = Lanes::broadcast(constant.value);
      require_congruent(value_of(w, Form::residue), one_ * mpz_class(value));
      require_within(Arithmetic::held(w), {0, p_ - 1}, "a constant");
      const Factor covered = factor({Arithmetic::held(w), w});
      require_equal(Arithmetic::held(covered.value), Arithmetic::held(w));
      require_within(Arithmetic::held(Lanes::broadcast(constant.companion)),
                     span_of(Arithmetic::held(covered.companion)), "its companion");
    });
  }

  void shoup_quotients() const {
    shoup_quotient(&Lanes::factor);
    shoup_quotient(&Lanes::template twiddle<Direction::forward>);
    shoup_quotient(&Lanes::template twiddle<Direction::inverse>);
  }

 private:
  struct Operand {
    Expr value;
    Vec lanes;
  };

  void reduction(const Rule& rule, Vec (Lanes::*operation)(Vec) const) const {
    for_each_case([&] {
      const Operand x = any(rule.from);
      require_congruent(checked(rule, (*field_.*operation)(x.lanes)), x.value);
    });
  }

  /// If w 2^52 = qp + r, then q is the only number modulo 2^52 whose product with p is -r.
  void shoup_quotient(Factor (Lanes::*make)(Vec) const) const {
    for_each_case([&] {
      const Operand w = any(Contract::residue);
      const Factor zero = (*field_.*make)(Vec{});
      const Factor made = (*field_.*make)(w.lanes);
      require_equal((made.value - zero.value).value(), w.value);
      const Expr remainder = with_small_coefficients(
          ((zero.companion - made.companion) * p_).congruent(), Ifma::radix());
      require_within(remainder, {0, p_ - 1}, "the remainder of a companion");
      require_congruent(remainder, w.value * Ifma::radix());
    });
  }

  /// Both forms have the same packed value, which is the low 48 bits less a constant.
  template <bool Biased>
  void packing() const {
    const Rule rule{"unpack", Biased ? contract.any_biased : Contract::any_plain,
                    Biased ? biased(contract.unpacked) : plain(contract.unpacked)};
    const mpz_class room = mpz_class(1) << detail::prime_bits;
    const auto unpacked = [&](const Expr& low) {
      const Words word(low + any_integer(0, detail::low_bits(64 - detail::prime_bits)) * room);
      return checked(rule, field_->template unpack<Biased>(word));
    };
    Expr offset;
    for_each_case([&] {
      offset = value_of(field_->template unpack<false>(Words()), Form::plain);
      const Expr low = any_integer(0, room - 1);
      require_equal(unpacked(low), low + offset);
    });
    for_each_case([&] {
      const Operand x = any(rule.from);
      const Expr low = modulo(field_->template pack<Biased>(x.lanes).congruent(), room);
      require_congruent(low + offset, x.value);
    });
  }

  [[nodiscard]] Span limits(Bound bound) const {
    if (bound.form == Form::residue) return {0, p_ - 1};
    return {bound.low * mpz_class(unit_), bound.high * mpz_class(unit_)};
  }

  static Operand any_below(Word limit) {
    const Expr n = any_integer(0, limit - 1);
    return {n, Lanes::from_ints(Words(n))};
  }

  static Operand any_in(const Span& span) {
    const Expr x = Arithmetic::any(floor(span.low), floor(span.high));
    return {x, Arithmetic::holding(x)};
  }

  [[nodiscard]] Operand any(Bound bound) const {
    if (bound.form == Form::digit) return any_below(Word{1} << detail::max_digit_bits);
    if (bound.form == Form::residue) return any_below(p_);
    const mpq_class bias = bound.form == Form::biased ? bias_.coefficient() : 0;
    const Operand x = any_in({limits(bound).low + bias, limits(bound).high + bias});
    return {x.value - bias, x.lanes};
  }

  [[nodiscard]] Factor factor(const Operand& w) const {
    return Arithmetic::constant([&](const Vec& x) { return field_->factor(x); }, w.lanes, p_);
  }
  template <Direction D>
  [[nodiscard]] Factor twiddle(const Operand& w) const {
    const auto make = [&](const Vec& x) { return field_->template twiddle<D>(x); };
    return Arithmetic::constant(make, w.lanes, p_);
  }

  /// A residue must also be the same number as a word.
  [[nodiscard]] Expr value_of(const Vec& x, Form form) const {
    Expr value = Arithmetic::held(x, form == Form::biased ? bias_ : Expr());
    if (form == Form::residue) require_equal(Lanes::to_ints(x).value(), value);
    return value;
  }

  /// The value of a rule's result.
  [[nodiscard]] Expr checked(const Rule& rule, const Vec& result) const {
    Expr value = value_of(result, rule.to.form);
    require_within(value, limits(rule.to), rule.name);
    return value;
  }

  static void widen(Span& all, const Expr& x) {
    require(is_multiple(x, 1), "a term or a multiplier is an integer");
    const Span span = span_of(x);
    all = {std::min(all.low, span.low), std::max(all.high, span.high)};
  }

  /// Zero, and all that term() can give.
  [[nodiscard]] Span span_of_terms() const {
    Span all;
    for (const int sign : {0, 1, -1}) {
      for_each_case([&] {
        const Operand x = any(contract.sum.from);
        const Operand w = any(Contract::residue);
        const Expr term = Arithmetic::held(
            sign == 0 ? field_->term(x.lanes)
                      : field_->term(x.lanes, twiddle<Direction::forward>(w), sign < 0));
        require_congruent(term * one_, x.value * (sign == 0 ? one_ : w.value * mpz_class(sign)));
        widen(all, term);
      });
    }
    return all;
  }

  /// The same for multiplier().
  [[nodiscard]] Span span_of_multipliers() const {
    Span all;
    for_each_case([&] {
      const Operand x = any(contract.sum.from);
      const Expr multiplier = Arithmetic::held(field_->multiplier(x.lanes));
      require_congruent(multiplier, x.value);
      if (contract.biased_multipliers) require_equal(multiplier, x.value + bias_);
      widen(all, multiplier);
    });
    return all;
  }

  void require_congruent(const Expr& x, const Expr& y) const {
    require(is_multiple(x - y, p_), "the result is congruent to the true one");
  }

  Word p_;
  Word unit_;
  std::optional<Lanes> field_;
  Expr one_;   // the value that stands for the constant 1
  Expr bias_;  // what biasing adds
};

}  // namespace nttmul::test
