// The half-gcd: the reduction that takes k limbs off a pair, from its top 2k + 1 limbs alone.
#pragma once

#include "arithmetic/matrix.hpp"

namespace nttmul::detail {

/// The limbs of its matrix.
constexpr std::size_t half_gcd_limbs(std::size_t k) { return 4 * (k + 2); }

/// For any number of limbs up to k.
Needs half_gcd_needs(std::size_t k, const Crossovers& crossovers);

/// m = a reduction of the pair, which has more than 2k limbs; on entry m is the identity. With
/// f = pair.size - k, it leaves both numbers above B^f / 2. It stops when they have about f + 1
/// limbs, or where the next remainder would be below about B^f.
void half_gcd(Matrix& m, const Pair& pair, std::size_t k, Computation& computation);

}  // namespace nttmul::detail
