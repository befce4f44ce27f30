// Powers of natural numbers. A base is trimmed.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// The limbs of a^e and a few more, for a > 0; or `never`, if no memory could hold them.
std::size_t power_limbs(ConstLimbs a, Word e);

Needs power_needs(ConstLimbs a, Word e);

/// r = a^e in power_limbs(a, e) limbs, for a > 0 and e > 0.
void power(Limbs r, ConstLimbs a, Word e, Computation& computation);

Needs modular_power_needs(std::size_t an, ConstLimbs e, std::size_t mn, const Context& context);

/// r = a^e modulo m, in as many limbs as m has, for e > 0 and m > 0, both trimmed.
void modular_power(Limbs r, ConstLimbs a, ConstLimbs e, ConstLimbs m, Computation& computation);

}  // namespace nttmul::detail
