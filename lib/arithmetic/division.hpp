// Quotients and remainders of natural numbers.
//
// Throughout, d has dn limbs, the last not zero, and n has nn >= dn. The quotient q has
// nn - dn + 1 limbs and the remainder r has dn; either may be empty, if it is not wanted. Neither
// overlaps an operand. The remainder, and the last block of the quotient, are written after
// anything that can fail.
#pragma once

#include "arithmetic/reciprocal.hpp"

namespace nttmul::detail {

/// The limbs that a division by GMP takes from the heap, at most, with its copies of operands
/// that are results too. Small ones use the stack.
constexpr std::size_t gmp_division_limbs(std::size_t nn, std::size_t dn) {
  return nn < 1024 ? 0 : 4 * nn + 20 * std::min(dn, nn - dn + 1);
}

/// Between the two measured ends, the crossover is linear in dn / qn.
constexpr bool leaves_gmp(std::size_t qn, std::size_t dn, const Crossovers& from) {
  if (dn < std::max<std::size_t>(2, from.long_division)) return false;
  return dn >= from.division ||
         (dn - from.long_division) * qn >= (from.division - from.long_division) * dn;
}

/// Whether the quotient is so much shorter than the divisor that `divide_short` serves.
constexpr bool is_short_quotient(std::size_t qn, std::size_t dn, const Crossovers& from) {
  return qn < std::min(stack_quotient_limbs, from.short_quotient) && dn > 2 * qn + 2;
}

/// It serves for longer quotients too, if no remainder is wanted.
constexpr bool is_short_quotient_alone(std::size_t qn, std::size_t dn, const Crossovers& from) {
  return qn < std::min(stack_quotient_alone, from.quotient_alone) && dn > 2 * qn + 2;
}

/// It needs no memory, and cannot fail. With no remainder wanted it takes constant time, and
/// returns false, having written nothing, unless the top limbs show that the division is not exact
/// and settle its quotient.
bool divide_short(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d);

/// For any divisor, and a dividend of up to nn limbs. It counts no work.
Needs any_division_needs(std::size_t nn, const Crossovers& crossovers);

Needs division_needs(std::size_t nn, std::size_t dn, const Crossovers& crossovers);
void divide(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d, Computation& computation);

/// Barrett's division: a block of the quotient at a time, by one product with the reciprocal and
/// one with the divisor. Many threads may divide by it at once.
class Barrett {
 public:
  /// The limbs of reciprocal for blocks of so many.
  static constexpr std::size_t inverse_limbs(std::size_t block) {
    return reciprocal_limbs(block + 1);
  }

  /// Of one division, apart from the reciprocal.
  static Needs needs(std::size_t nn, std::size_t dn, std::size_t block);

  /// Refers to d, of two limbs or more, and to its reciprocal.
  Barrett(ConstLimbs d, ConstLimbs inverse, Keep keep_inverse, Keep keep_divisor,
          Computation& computation);

  [[nodiscard]] const Factor& inverse() const { return inverse_; }

  void divide(Limbs q, Limbs r, ConstLimbs n, Computation& computation) const;

 private:
  std::size_t block_;
  Factor inverse_;
  Factor divisor_;
};

/// A divisor for many dividends, of which those up to twice its length take one block.
class Reducer {
 public:
  /// The limbs of reciprocal that it needs: none, if GMP divides.
  static std::size_t inverse_limbs(std::size_t dn, const Crossovers& crossovers);

  static Needs preparation_needs(std::size_t dn, const Crossovers& crossovers);
  static Needs needs(std::size_t nn, std::size_t dn, const Crossovers& crossovers);

  /// Refers to d and to `inverse`, which it fills.
  Reducer(ConstLimbs d, Limbs inverse, Keep keep, Computation& computation);

  void divide(Limbs q, Limbs r, ConstLimbs n, Computation& computation) const;

 private:
  ConstLimbs d_;
  std::optional<Barrett> barrett_;
};

}  // namespace nttmul::detail
