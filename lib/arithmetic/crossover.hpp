// Where the arithmetic stops handing whole operations to GMP.
#pragma once

#include "arithmetic/division.hpp"

namespace nttmul::detail {

inline bool division_beats_gmp(std::size_t qn, std::size_t dn, bool wants_remainder,
                               const Crossovers& from) {
  if (!leaves_gmp(qn, dn, from)) return false;
  if (!wants_remainder) return qn >= 2 * dn || std::min(qn, dn) >= from.quotient_alone;
  return qn >= from.short_quotient && qn * dn >= from.division * from.division;
}

/// For a root of n limbs.
inline bool root_beats_gmp(std::size_t n, bool wants_remainder, const Crossovers& from) {
  return n >= (wants_remainder ? from.square_root : from.root_alone);
}

/// For a > 0, whose low zero bits need no products.
inline bool power_beats_gmp(ConstLimbs a, Word e, const Crossovers& from) {
  const std::size_t odd_bits = bit_length(a) - mpn_scan1(a.data(), 0);
  return e > 1 && DoubleWord{odd_bits - 1} * e / 64 >= from.power;
}

/// A first power is a division. Otherwise GMP treats the modulus's power of two apart, at a far
/// lower cost, so the crossover rises steeply with that part's share. A high power of an even base
/// has no cost there at all.
inline bool modular_power_beats_gmp(std::size_t an, bool even_base, ConstLimbs e, ConstLimbs m,
                                    const Crossovers& from) {
  const std::size_t mn = m.size();
  if (bit_length(e) == 1) return an >= mn + from.short_quotient && mn >= from.division;
  const std::size_t twos = mpn_scan1(m.data(), 0);
  const std::size_t odd = mn - twos / 64;
  const bool vanishes = even_base && (e.size() > 1 || e[0] >= twos / 3);
  if (vanishes && (2 * odd < mn || odd < from.modular_power)) return false;
  if (mn / 16 >= from.modular_power) return true;
  return odd * odd * odd * odd >= from.modular_power * mn * mn * mn;
}

}  // namespace nttmul::detail
