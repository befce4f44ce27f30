// From the lengths and the modulus of a polynomial product to its shape.
#pragma once

#include <cstddef>

#include "plan/shape.hpp"

namespace nttmul::detail {

struct PolynomialPlan {
  Shape shape;
  int digits = 0;          ///< of a reduced coefficient
  bool own_prime = false;  ///< whether the one prime is the modulus itself
};

/// For 1 <= bn <= an and coefficients below m, where 0 is 2^64. A modulus equal to `known_prime`
/// is spared the primality test.
PolynomialPlan plan_polynomial(std::size_t an, std::size_t bn, Word m, Word known_prime = 0);

}  // namespace nttmul::detail
