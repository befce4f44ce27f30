// Products of polynomials with 64-bit coefficients modulo m.
#pragma once

#include "multiply/context.hpp"

namespace nttmul::detail {

/// r = a * b modulo m, where 0 is 2^64. r has a.size() + b.size() - 1 coefficients, and neither
/// operand is empty.
void multiply_polynomials(Limbs r, ConstLimbs a, ConstLimbs b, Word m, const Context& context);

}  // namespace nttmul::detail
