// Euclid's algorithm in quadratic time: Lehmer's steps, and single divisions.
#pragma once

#include "arithmetic/matrix.hpp"

namespace nttmul::detail {

/// For a pair of up to n limbs, and a matrix of that room, which may be 0.
Needs lehmer_needs(std::size_t n, std::size_t matrix_room);

/// Reduces the pair until it has floor + 1 limbs, or meets a quotient of about 30 bits or more, and
/// multiplies m, unless null, by the reduction. Both numbers stay above B^floor.
///
/// With a floor of 0 it goes on through the last limb. With any other, which must be over half of
/// the pair's size, the pair is kept only as exactly as a reduction down to the floor needs.
void take_lehmer_steps(Pair& pair, std::size_t floor, Matrix* m, Computation& computation);

/// For a pair of up to n limbs, with the quotient's own room.
Needs pair_division_needs(std::size_t n, const Crossovers& crossovers);

/// Number `which` of the pair becomes its remainder by the other, which is not zero. Returns the
/// trimmed quotient, in the frame.
ConstLimbs divide_pair(Pair& pair, std::size_t which, Computation::Frame& frame,
                       Computation& computation);

}  // namespace nttmul::detail
