// Powers of natural numbers. A base is trimmed.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// At least log2(a), for a > 0, in units of 2^-log_fraction_bits.
inline constexpr int log_fraction_bits = 20;
DoubleWord log2_above(ConstLimbs a);

/// The limbs of a^e and a few more, for a > 0; or `never`, if no memory could hold them.
std::size_t power_limbs(ConstLimbs a, Word e);

Needs power_needs(ConstLimbs a, Word e);

/// r = a^e in power_limbs(a, e) limbs, for a > 0 and e > 0.
void power(Limbs r, ConstLimbs a, Word e, Computation& computation);

/// Whether m is even, and its power of two divides a^e, for a > 0.
bool vanishes_modulo_twos(ConstLimbs a, ConstLimbs e, ConstLimbs m);

/// For a base of an limbs, of whose power that holds or not.
Needs modular_power_needs(std::size_t an, bool vanishes, ConstLimbs e, ConstLimbs m,
                          const Context& context);

/// r = a^e modulo m, in as many limbs as m has, for a > 0, and for e > 0 and m > 0, both trimmed.
void modular_power(Limbs r, ConstLimbs a, ConstLimbs e, ConstLimbs m, Computation& computation);

}  // namespace nttmul::detail
