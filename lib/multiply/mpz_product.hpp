// The plain product, on mpz_t.
#pragma once

#include "multiply/mpz_result.hpp"
#include "multiply/product.hpp"

namespace nttmul::detail {

/// r = a * b. Any of the three may be the same integer.
inline void multiply_mpz(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Options* options) {
  const bool zero = mpz_sgn(a) == 0 || mpz_sgn(b) == 0;
  const ConstLimbs x = zero ? ConstLimbs{} : limbs_of(a);
  const ConstLimbs y = zero ? ConstLimbs{} : limbs_of(b);
  MpzResult result(r, x.size() + y.size(), is_in_use(r, options, {x, y}));
  with_context(options, [&](const Context& context) { multiply(result.limbs(), x, y, context); });
  result.commit(mpz_sgn(a) != mpz_sgn(b));
}

}  // namespace nttmul::detail
