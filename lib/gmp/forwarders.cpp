// The other functions of GMP that the embedded library calls. Defined here and not exported, they
// spare the accelerator a load-time need for GMP. The link fails if one is missing.
#include <gmp.h>

#include "gmp/original.hpp"

extern "C" {

// An optimised build takes these two inline from gmp.h.

mp_limb_t mpn_add(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  return NTTMUL_ORIGINAL(mpn_add)(r, a, an, b, bn);
}

mp_limb_t mpn_add_1(mp_ptr r, mp_srcptr a, mp_size_t n, mp_limb_t b) noexcept {
  return NTTMUL_ORIGINAL(mpn_add_1)(r, a, n, b);
}

mp_limb_t mpn_add_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  return NTTMUL_ORIGINAL(mpn_add_n)(r, a, b, n);
}

}  // extern "C"
