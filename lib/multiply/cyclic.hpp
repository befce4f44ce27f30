// Products modulo 2^(64n) - 1.
#pragma once

#include "multiply/context.hpp"

namespace nttmul::detail {

/// r = x modulo 2^(64 r.size()) - 1, where zero may be all ones. r may be the start of x.
void fold(Limbs r, ConstLimbs x);

/// r = a * b modulo 2^(64 r.size()) - 1, fully reduced, for any lengths of a and b.
void multiply_cyclic(Limbs r, ConstLimbs a, ConstLimbs b, const Context& context);

/// The least size from n up at which that is efficient. Below the transform, every size is.
std::size_t next_cyclic_size(std::size_t n, const Tuning& tuning);

}  // namespace nttmul::detail
