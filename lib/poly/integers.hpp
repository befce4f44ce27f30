// Operations on coefficients that throw where GMP's own would abort for want of memory.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstddef>

#include "integer/integer.hpp"

namespace nttmul::detail {

inline mpz_class make_integer(ConstLimbs magnitude, bool negative) {
  mpz_class value;
  set_result(value.get_mpz_t(), magnitude, negative, {});
  return value;
}

inline mpz_class copy_of(const mpz_class& value) {
  return make_integer(limbs_of(value.get_mpz_t()), value < 0);
}

inline mpz_class times(const mpz_class& a, const mpz_class& b, const Options& options) {
  mpz_class product;
  integer::multiply(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), &options);
  return product;
}

inline void add_to(mpz_class& sum, const mpz_class& term) {
  const std::size_t limbs = std::max(mpz_size(sum.get_mpz_t()), mpz_size(term.get_mpz_t())) + 1;
  reserve(sum.get_mpz_t(), limbs);
  sum += term;
}

}  // namespace nttmul::detail
