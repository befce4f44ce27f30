// Operations on coefficients that throw where GMP's own would abort for want of memory.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstddef>

#include "api/mpz_result.hpp"

namespace nttmul::detail {

/// An integer with room for `capacity` limbs, no fewer than the magnitude has.
inline mpz_class make_integer(ConstLimbs magnitude, bool negative, std::size_t capacity) {
  mpz_class value;
  MpzResult result(value.get_mpz_t(), capacity, false);
  std::fill(std::ranges::copy(magnitude, result.limbs().begin()).out, result.limbs().end(), 0);
  result.commit(negative);
  return value;
}

inline mpz_class copy_of(const mpz_class& value, std::size_t capacity = 0) {
  const ConstLimbs magnitude = limbs_of(value.get_mpz_t());
  return make_integer(magnitude, value < 0, std::max(capacity, magnitude.size()));
}

inline void add_to(mpz_class& sum, const mpz_class& term) {
  const std::size_t limbs = std::max(mpz_size(sum.get_mpz_t()), mpz_size(term.get_mpz_t())) + 1;
  if (limbs > static_cast<std::size_t>(sum.get_mpz_t()->_mp_alloc)) {
    sum = copy_of(sum, limbs);
  }
  sum += term;
}

}  // namespace nttmul::detail
