// Operations on coefficients that throw where GMP's own would abort for want of memory.
#pragma once

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <nttmul/nttmul.hpp>

namespace nttmul::detail {

inline void reserve(mpz_ptr z, std::size_t limbs) {
  if (limbs > INT_MAX) {
    throw Error(NTTMUL_ERROR_TOO_LARGE, "a coefficient has more limbs than an mpz_t holds");
  }
  if (limbs > static_cast<std::size_t>(z->_mp_alloc)) {
    void* volatile probe = std::malloc(limbs * sizeof(mp_limb_t));
    if (probe == nullptr) {
      throw std::bad_alloc();
    }
    std::free(probe);
    _mpz_realloc(z, static_cast<mp_size_t>(limbs));
  }
}

inline void add_to(mpz_class& sum, const mpz_class& term) {
  reserve(sum.get_mpz_t(), std::max(mpz_size(sum.get_mpz_t()), mpz_size(term.get_mpz_t())) + 1);
  sum += term;
}

inline mpz_class copy_of(const mpz_class& value) {
  mpz_class copy;
  reserve(copy.get_mpz_t(), mpz_size(value.get_mpz_t()));
  copy = value;
  return copy;
}

}  // namespace nttmul::detail
