// Signed sums of products.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

struct SignedProduct {
  ConstLimbs a;
  ConstLimbs b;  ///< no longer than a, and not empty
  bool negative = false;

  [[nodiscard]] std::size_t limbs() const { return a.size() + b.size(); }
};

/// r = the size of the sum, where r has one more limb than the longest product. Returns whether
/// the sum is negative. Reorders the terms, of which there is at least one. Only a callback can
/// stop it once r is written.
bool sum_products(Limbs r, std::span<SignedProduct> terms, const Context& context);

/// x = |x|, for x in two's complement. Returns whether it was negative.
inline bool take_sign(Limbs x) {
  const bool negative = x.back() >> 63 != 0;
  if (negative) mpn_neg(x.data(), x.data(), std::ssize(x));
  return negative;
}

}  // namespace nttmul::detail
