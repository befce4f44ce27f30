// Roots of any degree k >= 2, of trimmed natural numbers of more than k bits.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

inline std::size_t kth_root_limbs(ConstLimbs a, Word k) { return ceil_div(a.size(), k); }

Needs kth_root_needs(std::size_t an, Word k, const Crossovers& crossovers);

/// a = s^k + r, with the largest s. It has kth_root_limbs, and r is as long as a, or empty if it is
/// not wanted. They are written last, after anything that can fail, and may lie on a.
void kth_root(Limbs s, Limbs r, ConstLimbs a, Word k, Computation& computation);

}  // namespace nttmul::detail
