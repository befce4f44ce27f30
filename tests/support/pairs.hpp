// Pairs of numbers that take Euclid's algorithm through its rare steps.
#pragma once

#include <gmpxx.h>

#include <array>

#include "support/limbs.hpp"

namespace nttmul::test {

enum class Hardness {
  fibonacci,           ///< every quotient is 1
  enormous_quotients,  ///< a few, among small ones
  word_quotients,      ///< from one bit to two limbs, around what a step of Lehmer's can take
  bit_runs,            ///< long runs of ones and zeros
  equal_tops,
  power_of_two,  ///< against it or its neighbour, or against any number
  multiple,      ///< equal, or one a small or a large multiple of the other
  lopsided,
  random,
};
inline constexpr Hardness last_hardness = Hardness::random;

/// Positive, of up to about n limbs, in either order, and often times a large common factor.
std::array<mpz_class, 2> hard_pair(Hardness hardness, std::size_t n, Rng& source = rng());

/// Of any kind.
std::array<mpz_class, 2> hard_pair(std::size_t n, Rng& source = rng());

}  // namespace nttmul::test
