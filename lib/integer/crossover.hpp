// Whether the library is faster than GMP at an operation. The accelerator asks before it commits to
// a call, and an operation asks before it hands itself to GMP.
#pragma once

#include "integer/integer.hpp"

namespace nttmul::detail::integer {

inline bool division_beats_gmp(std::size_t qn, std::size_t dn, bool wants_remainder,
                               const Crossovers& from) {
  if (!leaves_gmp(qn, dn, from)) return false;
  if (!wants_remainder) return qn >= 2 * dn || std::min(qn, dn) >= from.quotient_alone;
  return qn >= from.short_quotient && qn * dn >= from.division * from.division;
}

/// The limbs that GMP's function takes from the heap, at most. An exact division reads no more
/// limbs than the quotient has, and a short quotient alone needs two blocks that GMP puts on the
/// stack.
constexpr std::size_t gmp_division_limbs(Rounding rounding, bool wants_remainder, std::size_t nn,
                                         std::size_t dn) {
  const std::size_t qn = nn - dn + 1;
  if (rounding == Rounding::exact && qn < dn) return detail::gmp_division_limbs(2 * qn, qn);
  if (rounding == Rounding::to_zero && !wants_remainder && qn < stack_quotient_alone &&
      nn < 4'000) {
    return 0;
  }
  return detail::gmp_division_limbs(nn, dn);
}

/// The sizes of a division, of a dividend no shorter than the divisor.
struct DivisionSizes {
  DivisionSizes(Rounding rounding, std::size_t dividend, ConstLimbs d)
      : exact(rounding == Rounding::exact), nn(dividend), dn(d.size()), skipped(low_zero_limbs(d)) {
    // If the divisor keeps two limbs more than an exact quotient has, the quotient of the top limbs
    // exceeds it by less than 1/B.
    if (exact && dn > qn() + 2) skipped = std::max(skipped, dn - qn() - 2);
    shifts = skipped + 1 == dn && std::has_single_bit(d.back());
  }

  bool exact;
  std::size_t nn;
  std::size_t dn;

  /// Low limbs of both that take no part. The dividend's pass into the remainder.
  std::size_t skipped;
  bool shifts = false;  ///< if what is left of the divisor is a power of two

  [[nodiscard]] std::size_t qn() const { return nn - dn + 1; }

  /// GMP's exact division is faster than its others, and skips those limbs in every release.
  [[nodiscard]] bool beats_gmp(bool wants_remainder, const Crossovers& from) const {
    const std::size_t handicap = exact ? exact_division_handicap : 1;
    return division_beats_gmp(qn() / handicap, (dn - skipped) / handicap, wants_remainder, from) ||
           ((!exact || shifts) && 2 * skipped >= dn && skipped * qn() >= skipped_division_area);
  }
};

/// For a root of n limbs.
inline bool root_beats_gmp(std::size_t n, bool wants_remainder, const Crossovers& from) {
  return n >= (wants_remainder ? from.square_root : from.root_alone);
}

/// For a > 0, whose low zero bits need no products.
inline bool power_beats_gmp(ConstLimbs a, Word e, const Crossovers& from) {
  const std::size_t odd_bits = bit_length(a) - low_zero_bits(a);
  return e > 1 && DoubleWord{odd_bits - 1} * e / 64 >= from.power;
}

/// Whether a^e is from 0 to below m, as its size shows.
inline bool power_stays_below(mpz_srcptr a, mpz_srcptr e, ConstLimbs m) {
  return e->_mp_size == 1 && (!is_negative(a) || mpz_even_p(e)) &&
         DoubleWord{bit_length(limbs_of(a))} * e->_mp_d[0] < bit_length(m);
}

/// For e and m that are not zero. A first power is a division. Otherwise GMP treats the modulus's
/// power of two apart, at a far lower cost, so the crossover rises steeply with that part's share.
/// A high power of an even base has no cost there at all.
inline bool modular_power_beats_gmp(mpz_srcptr a, mpz_srcptr exponent, ConstLimbs m,
                                    const Crossovers& from) {
  const ConstLimbs e = limbs_of(exponent);
  const std::size_t mn = m.size();
  const std::size_t an = mpz_size(a);
  if (is_one(e)) {
    if (is_negative(exponent)) return mn >= std::max(from.gcd, from.modular_power);
    return an >= mn + from.short_quotient && mn >= from.division;
  }
  const std::size_t twos = low_zero_bits(m);
  const std::size_t odd = mn - twos / 64;
  const bool vanishes = mpz_even_p(a) && (e.size() > 1 || e[0] >= twos / 3);
  if (vanishes && odd < from.modular_power) {
    // GMP's steps are then faster, but it joins the two parts by products as long as m.
    return DoubleWord{bit_length(e)} * (odd * odd + 30) < mn * std::min<std::size_t>(mn, 200) / 2;
  }
  if (mn / 16 >= from.modular_power) return true;
  return odd * odd * odd * odd >= from.modular_power * mn * mn * mn;
}

inline bool gcd_beats_gmp(std::size_t an, std::size_t bn, const Crossovers& from) {
  return std::min(an, bn) >= from.gcd;
}

/// The limbs that GMP takes from the heap for a gcd, its cofactors or the like, at most.
constexpr std::size_t gmp_gcd_limbs(std::size_t an, std::size_t bn) {
  return an + bn < 256 ? 0 : 12 * std::max(an, bn) + 32 * std::min(an, bn);
}

/// The same for a root of degree k, and for a value of a sequence that has up to so many limbs.
constexpr std::size_t gmp_kth_root_limbs(std::size_t an, Word k) {
  return an < 256 ? 0 : 16 * an + k;
}
constexpr std::size_t gmp_sequence_limbs(std::size_t limbs) { return limbs < 128 ? 0 : 32 * limbs; }

/// What GMP sets aside for a value of a sequence that has up to so many limbs, at most.
constexpr std::size_t gmp_sequence_room(std::size_t limbs) { return 2 * limbs + 8; }

}  // namespace nttmul::detail::integer
