// Products of polynomials modulo m.
#pragma once

#include <nttmul/poly.hpp>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// r = a * b modulo m, where 0 is 2^64. r has a.size + b.size - 1 coefficients, and neither
/// operand is empty.
void multiply_polynomials(Limbs r, IntegerArray a, IntegerArray b, Word m, const Context& context);

inline void multiply_polynomials(Limbs r, ConstLimbs a, ConstLimbs b, Word m,
                                 const Context& context) {
  multiply_polynomials(r, IntegerArray(a), IntegerArray(b), m, context);
}

}  // namespace nttmul::detail
