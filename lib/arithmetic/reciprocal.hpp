// Reciprocals by Newton's method, and the quotients that they estimate.
//
// A number d of n limbs, the last not zero, stands for the fraction δ = d / B^n, from 1/B to 1.
// Its reciprocal of precision p is a number X of p + 2 limbs, which stands for x = X / B^(p + 1):
//
//   0 < 1 - δx < B^-p.
//
// X is found from the top p + 3 limbs of d, and serves every number that begins with those. Its top
// h + 2 limbs are a reciprocal of precision h. The guard limbs spare any normalising shift.
#pragma once

#include "arithmetic/factor.hpp"

namespace nttmul::detail {

constexpr std::size_t reciprocal_limbs(std::size_t precision) { return precision + 2; }
constexpr std::size_t leading_limbs(std::size_t precision) { return precision + 3; }

/// The precision h from which one step reaches p: 2h > p. It is less than p from p = 3.
constexpr std::size_t half_precision(std::size_t precision) { return precision / 2 + 1; }

Needs reciprocal_needs(std::size_t precision);

/// x = the reciprocal of d, of precision x.size() - 2, which is at least 1.
void reciprocal(Limbs x, ConstLimbs d, Computation& computation);

/// The top of x, a reciprocal of half the precision, as a factor for `refine`.
Factor rough_reciprocal(ConstLimbs x, Computation& computation);

/// One step of Newton's method, from `rough` to all of x. d has at least x.size() + 1 limbs.
void refine(Limbs x, const Factor& rough, ConstLimbs d, Computation& computation);

/// An estimate of By/d: the quotient y/d with one limb of fraction. `top` is y / B^(n - 2), and the
/// estimate has as many limbs. It is never too large. If y/d is below cB^k, where both the
/// precision and top.size() exceed k, it is too small by less than c + 3.
Limbs estimate_quotient(Limbs room, ConstLimbs top, const Factor& inverse,
                        Computation& computation);

/// Whether the quotient above such an estimate's limb of fraction is certain.
constexpr bool is_certain(Word fraction) { return fraction < ~Word{0} - 8; }

}  // namespace nttmul::detail
