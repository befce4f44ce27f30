// When the accelerator takes the short cuts of integer/short_cuts.hpp: for calls at which even the
// jump to GMP would cost over 5%. They allocate nothing, and so serve any copy of GMP.
#pragma once

#include "gmp/original.hpp"
#include "gmp/takeover.hpp"
#include "integer/short_cuts.hpp"

// Undocumented, and so not in gmp.h.
extern "C" {
void __gmpn_mul_basecase(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);
void __gmpn_sqr_basecase(mp_ptr r, mp_srcptr a, mp_size_t n);
}

namespace nttmul::detail::short_cut {

struct ReplacedGmp {
  static constexpr auto mul_basecase = NTTMUL_ORIGINAL(__gmpn_mul_basecase)::call;
  static constexpr auto sqr_basecase = NTTMUL_ORIGINAL(__gmpn_sqr_basecase)::call;
  static constexpr auto sqrtrem = NTTMUL_ORIGINAL(mpn_sqrtrem)::call;
  static constexpr auto tdiv_qr = NTTMUL_ORIGINAL(mpn_tdiv_qr)::call;
};

/// For operands that are not zero, and too small for the library.
inline bool takes_product(mpz_srcptr r, mpz_srcptr a, mpz_srcptr b) {
  const auto area = static_cast<std::size_t>(std::abs(long{a->_mp_size} * b->_mp_size));
  return !reaches(floors.short_area, area - 1) && has_room(r, mpz_size(a) + mpz_size(b));
}

/// mpn_mul, for sizes whose product is within the short area.
[[gnu::noinline]] inline Word limb_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                           mp_size_t bn) {
  const Word* const top = r + an + bn - 1;
  ReplacedGmp::mul_basecase(r, a, an, b, bn);
  return *top;
}

inline bool takes_root(mpz_srcptr s, mpz_srcptr r, mpz_srcptr a) {
  return static_cast<std::size_t>(a->_mp_size) - 1 < 8 && takes_short_cuts() &&
         serves_root(s, r, a);
}

/// False, with nothing done, if none serves. For a truncated quotient GMP has no layer to skip.
template <Rounding R, bool WantsQuotient, bool WantsRemainder>
[[gnu::always_inline]] inline bool divide(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  if (serves_word_division(q, r, n, d) && takes_short_cuts()) {
    word_division<R, WantsQuotient, WantsRemainder>(q, r, n, d);
  } else if ((R != Rounding::to_zero || !WantsQuotient) && serves_short_division(q, r, n, d) &&
             takes_short_cuts()) {
    short_division<ReplacedGmp, R, WantsQuotient, WantsRemainder>(q, r, n, d);
  } else {
    return false;
  }
  return true;
}

}  // namespace nttmul::detail::short_cut
