// Greatest common divisors of natural numbers, and their cofactors. Operands are trimmed and not
// zero. Results are trimmed, and lie in the frame, which must be the newest, or in an operand.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// For operands in either order of size.
Needs gcd_needs(std::size_t an, std::size_t bn, const Crossovers& crossovers);

/// For operands of up to so many limbs.
Needs any_gcd_needs(std::size_t an, std::size_t bn, const Crossovers& crossovers);

ConstLimbs gcd(ConstLimbs a, ConstLimbs b, Computation::Frame& frame, Computation& computation);

/// g = s a - t b, or the negative of that. They are the least such s and t, as in GMP; for equal
/// operands s is zero.
struct Bezout {
  ConstLimbs g;
  ConstLimbs s;
  ConstLimbs t;  ///< only if it is wanted
  bool negative = false;
};

Needs extended_gcd_needs(std::size_t an, std::size_t bn, bool wants_t,
                         const Crossovers& crossovers);
Bezout extended_gcd(ConstLimbs a, ConstLimbs b, bool wants_t, Computation::Frame& frame,
                    Computation& computation);

Needs inverse_needs(std::size_t an, std::size_t mn, const Crossovers& crossovers);

/// r = the inverse of a, or of -a, modulo m > 1, in as many limbs as m has. False if there is none.
bool modular_inverse(Limbs r, ConstLimbs a, bool negative, ConstLimbs m, Computation& computation);

}  // namespace nttmul::detail
