// The functions on limbs that this library replaces.
#include <gmp.h>

#include "gmp/operations.hpp"
#include "gmp/routing.hpp"
#include "gmp/short_cuts.hpp"
#include "gmp/takeover.hpp"

// Undocumented, and so not in gmp.h. Only GMP's own code uses the scratch.
extern "C" {
void __gmpn_mulmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn,
                        mp_ptr scratch);
void __gmpn_sqrmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_ptr scratch);
mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t n);
}

using namespace nttmul::detail;

namespace {

bool balanced_product(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  return take::limb_product(r, a, n, b, n).has_value();
}

bool square(mp_ptr r, mp_srcptr a, mp_size_t n) { return balanced_product(r, a, a, n); }

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

mp_limb_t mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  if (!reaches(floors.short_area, an * bn - 1)) return short_cut::limb_product(r, a, an, b, bn);
  return NTTMUL_MPN(mpn_mul, take::limb_product)(reaches_floors(an, bn), r, a, an, b, bn);
}

void mpn_mul_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  NTTMUL_MPN(mpn_mul_n, balanced_product)(reaches(floors.balanced, n), r, a, b, n);
}

void mpn_sqr(mp_ptr r, mp_srcptr a, mp_size_t n) {
  NTTMUL_MPN(mpn_sqr, square)(reaches(floors.square, n), r, a, n);
}

void __gmpn_mulmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn,
                        mp_ptr scratch) {
  if (!reaches(floors.wrapped, n) || !take::wrapped_product(r, n, a, an, b, bn)) {
    NTTMUL_ORIGINAL(__gmpn_mulmod_bnm1)::call(r, n, a, an, b, bn, scratch);
  }
}

void __gmpn_sqrmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_ptr scratch) {
  if (!reaches(floors.wrapped, n) || !take::wrapped_product(r, n, a, an, a, an)) {
    NTTMUL_ORIGINAL(__gmpn_sqrmod_bnm1)::call(r, n, a, an, scratch);
  }
}

mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t n) {
  const auto size = take::wrapped_size(n, __builtin_return_address(0));
  return size ? *size : NTTMUL_ORIGINAL(__gmpn_mulmod_bnm1_next_size)::call(n);
}

void mpn_tdiv_qr(mp_ptr q, mp_ptr r, mp_size_t fraction, mp_srcptr n, mp_size_t nn, mp_srcptr d,
                 mp_size_t dn) {
  NTTMUL_MPN(mpn_tdiv_qr, take::limb_division)
  (reaches_division(floors.quotient, nn, dn), q, r, fraction, n, nn, d, dn);
}

mp_limb_t mpn_divrem(mp_ptr q, mp_size_t fraction, mp_ptr n, mp_size_t nn, mp_srcptr d,
                     mp_size_t dn) {
  return NTTMUL_MPN(mpn_divrem, take::limb_division_in_place)(
      reaches_division(floors.quotient, nn + fraction, dn), q, fraction, n, nn, d, dn);
}

mp_size_t mpn_sqrtrem(mp_ptr s, mp_ptr r, mp_srcptr a, mp_size_t an) {
  return NTTMUL_MPN(mpn_sqrtrem, take::limb_root)(reaches(floors.radicand, an), s, r, a, an);
}

size_t mpn_get_str(unsigned char* digits, int base, mp_ptr a, mp_size_t an) {
  return NTTMUL_MPN(mpn_get_str, take::limbs_to_digits)(reaches(floors.to_digits, an), digits, base,
                                                        a, an);
}

mp_size_t mpn_set_str(mp_ptr r, const unsigned char* digits, size_t count, int base) {
  return NTTMUL_MPN(mpn_set_str, take::limbs_from_digits)(reaches(floors.digits, count), r, digits,
                                                          count, base);
}

}  // extern "C"
#pragma GCC visibility pop
