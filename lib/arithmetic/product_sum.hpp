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

/// The same for an r of up to short_sum_limbs limbs, with no plan and no memory.
inline constexpr std::size_t short_sum_limbs = 2 * unplanned_limbs + 1;
bool sum_short_products(Limbs r, std::span<const SignedProduct> terms, const Backend& backend);

}  // namespace nttmul::detail
