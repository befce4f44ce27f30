// The functions of GMP that this library replaces. Each keeps GMP's contract; none is noexcept,
// because a program's allocator may throw through GMP.
#include <gmp.h>

#include "gmp/original.hpp"
#include "gmp/takeover.hpp"

using nttmul::detail::floors;
using nttmul::detail::reaches;
using nttmul::detail::reaches_floors;
using nttmul::detail::take_product;
using nttmul::detail::take_wrapped_product;
using nttmul::detail::wrapped_size;

// Undocumented, and so not in gmp.h. Only GMP's own code uses the scratch.
extern "C" {
void __gmpn_mulmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn,
                        mp_ptr scratch);
void __gmpn_sqrmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_ptr scratch);
mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t n);
}

namespace {

// Out of line, so that a small product pays for comparisons and a jump, but for no stack frame.

[[gnu::noinline]] mp_limb_t large_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                      mp_size_t bn) {
  return take_product(r, a, an, b, bn) ? r[an + bn - 1] : NTTMUL_ORIGINAL(mpn_mul)(r, a, an, b, bn);
}

[[gnu::noinline]] void large_mul_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  if (!take_product(r, a, n, b, n)) {
    NTTMUL_ORIGINAL(mpn_mul_n)(r, a, b, n);
  }
}

[[gnu::noinline]] void large_sqr(mp_ptr r, mp_srcptr a, mp_size_t n) {
  if (!take_product(r, a, n, a, n)) {
    NTTMUL_ORIGINAL(mpn_sqr)(r, a, n);
  }
}

}  // namespace

extern "C" {

mp_limb_t mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  if (reaches_floors(an, bn)) [[unlikely]] {
    return large_mul(r, a, an, b, bn);
  }
  return NTTMUL_ORIGINAL(mpn_mul)(r, a, an, b, bn);
}

void mpn_mul_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  if (reaches(floors.balanced, n)) [[unlikely]] {
    return large_mul_n(r, a, b, n);
  }
  NTTMUL_ORIGINAL(mpn_mul_n)(r, a, b, n);
}

void mpn_sqr(mp_ptr r, mp_srcptr a, mp_size_t n) {
  if (reaches(floors.square, n)) [[unlikely]] {
    return large_sqr(r, a, n);
  }
  NTTMUL_ORIGINAL(mpn_sqr)(r, a, n);
}

void __gmpn_mulmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn,
                        mp_ptr scratch) {
  if (!reaches(floors.wrapped, n) || !take_wrapped_product(r, n, a, an, b, bn)) {
    NTTMUL_ORIGINAL(__gmpn_mulmod_bnm1)(r, n, a, an, b, bn, scratch);
  }
}

void __gmpn_sqrmod_bnm1(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_ptr scratch) {
  if (!reaches(floors.wrapped, n) || !take_wrapped_product(r, n, a, an, a, an)) {
    NTTMUL_ORIGINAL(__gmpn_sqrmod_bnm1)(r, n, a, an, scratch);
  }
}

mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t n) {
  const mp_size_t size = wrapped_size(n);
  return size != 0 ? size : NTTMUL_ORIGINAL(__gmpn_mulmod_bnm1_next_size)(n);
}

}  // extern "C"
