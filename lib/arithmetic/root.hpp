// Square roots of natural numbers.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// The limbs that GMP takes from the heap for a root of n limbs, at most.
constexpr std::size_t gmp_root_limbs(std::size_t n) { return n < 512 ? 0 : 16 * n; }

Needs root_needs(std::size_t n, const Crossovers& crossovers);

/// a = s^2 + r with r <= 2s. The last limb of a is not zero; s has half as many limbs, rounded up,
/// and r has one more than s, or is empty if it is not wanted. They are written last, after
/// anything that can fail, and so may overlap a.
void square_root(Limbs s, Limbs r, ConstLimbs a, Computation& computation);

}  // namespace nttmul::detail
