// The proofs about sums of products of residues and fractions. These operations use no prime, so
// each proof is for all residues below 2^48, and for all fractions.
#pragma once

#include <vector>

#include "exactness/contract.hpp"
#include "exactness/symbolic_isa.hpp"

namespace nttmul::test {

/// Each proof throws Unproved unless it goes through.
template <class Lanes>
class ColumnProofs {
 public:
  Contract contract = Contract::of<Lanes>();

  /// For the CRT: if the fractions of a sum are multiples of 2^-fraction_bits, then its whole part
  /// and what it gives to the column below are, together, exactly the sum. The sum below is a
  /// residue if it has no terms.
  void exact(int terms_below, int terms, int bits, int fraction_bits) const {
    for_each_case([&] {
      const Sum below = terms_below == 0 ? any_whole() : any_sum(terms_below, all_bits);
      const Sum above = any_sum(terms, fraction_bits);
      const Expr whole = checked(Lanes::column(below.halves));
      remember(whole);
      if (terms_below == 0) require_equal(whole, below.value);
      const Expr rest =
          checked(Lanes::column(below.halves, above.halves, Lanes::scale(bits))) - whole;
      require_equal(checked(Lanes::column(above.halves)) + rest / power_of_two(bits), above.value);
    });
  }

  /// For a quotient: a sum's own column, with a scale of one, is less than `error` from it.
  void estimate(int terms, const mpq_class& error) const {
    for_each_case([&] {
      const Sum sum = any_sum(terms, all_bits);
      const Expr column = checked(Lanes::column(sum.halves, sum.halves, Lanes::scale(0)));
      const mpq_class most = error - power_of_two(-all_bits);
      require_within(column - sum.value, {-most, most}, "the error of a quotient");
    });
  }

 private:
  static constexpr int all_bits = 52;

  struct Sum {
    Expr value;
    typename Lanes::Halves halves;
  };

  static Expr any_residue() { return any_integer(0, detail::low_bits(detail::prime_bits)); }

  static Sum any_whole() {
    const Expr x = any_residue();
    return {x, Lanes::whole(Lanes::from_ints(Words(x)))};
  }

  static Sum any_sum(int terms, int bits) {
    Sum sum;
    for (int i = 0; i < terms; ++i) {
      const Expr x = any_residue();
      const Expr y = any_integer(0, detail::low_bits(bits)) / power_of_two(bits);
      const detail::Fraction fraction = fraction_of(y);
      if (i == 0) sum.halves = Lanes::halves(Lanes::from_ints(Words(x)), fraction);
      if (i != 0) Lanes::add_halves(sum.halves, Lanes::from_ints(Words(x)), fraction);
      sum.value += x * y;
    }
    return sum;
  }

  /// A column without its bias.
  [[nodiscard]] Expr checked(const Words& column) const {
    Expr value = column.value() - mpz_class(contract.column_bias);
    require_within(value, {-mpz_class(contract.column_below), contract.column_above}, "a column");
    return value;
  }
};

}  // namespace nttmul::test
