// The other functions of GMP that the embedded library calls. Defined here and not exported, they
// spare the accelerator a load-time need for GMP. The link fails if one is missing.

// gmp.h holds the code of these two, for the calls that the compiler does not inline.
#define __GMP_FORCE_mpn_add
#define __GMP_FORCE_mpn_add_1
#include <gmp.h>

#include "gmp/original.hpp"

extern "C" {

mp_limb_t mpn_add_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
  return NTTMUL_ORIGINAL(mpn_add_n)(r, a, b, n);
}

}  // extern "C"
