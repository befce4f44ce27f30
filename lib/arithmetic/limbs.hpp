// GMP's linear operations, on spans. In this folder B is 2^64.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <bit>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// Without its high zero limbs.
template <class Limb>
std::span<Limb> trimmed(std::span<Limb> x) {
  std::size_t size = x.size();
  while (size != 0 && x[size - 1] == 0) --size;
  return x.first(size);
}

/// Of a trimmed number.
inline std::size_t bit_length(ConstLimbs x) {
  return x.empty() ? 0 : 64 * x.size() - std::countl_zero(x.back());
}

/// r = x, for x no longer than r and not above it in memory, if they overlap.
inline void assign(Limbs r, ConstLimbs x) {
  if (r.data() != x.data()) std::ranges::copy(x, r.begin());
  std::ranges::fill(r.subspan(x.size()), 0);
}

/// r += x and r -= x, for x no longer than r. They return the carry and the borrow.
inline Word add(Limbs r, ConstLimbs x) {
  return mpn_add(r.data(), r.data(), std::ssize(r), x.data(), std::ssize(x));
}
inline Word subtract(Limbs r, ConstLimbs x) {
  return mpn_sub(r.data(), r.data(), std::ssize(r), x.data(), std::ssize(x));
}
inline Word add(Limbs r, Word x) { return mpn_add_1(r.data(), r.data(), std::ssize(r), x); }
inline Word subtract(Limbs r, Word x) { return mpn_sub_1(r.data(), r.data(), std::ssize(r), x); }

/// r = max(r - 1, 0)
inline void decrement_unless_zero(Limbs r) {
  if (subtract(r, 1) != 0) add(r, 1);
}

inline bool less(ConstLimbs x, ConstLimbs y) {
  x = trimmed(x);
  y = trimmed(y);
  if (x.size() != y.size()) return x.size() < y.size();
  return mpn_cmp(x.data(), y.data(), std::ssize(x)) < 0;
}

/// r = x * w + carry, for r as long as x and not above it in memory. Returns the high limb.
inline Word multiply_add(Word* r, ConstLimbs x, Word w, Word carry) {
#pragma GCC unroll 32
  for (std::size_t i = 0; i < x.size(); ++i) {
    const DoubleWord product = DoubleWord{x[i]} * w;
    const Word low = static_cast<Word>(product) + carry;
    carry = static_cast<Word>(product >> 64) + (low < carry ? 1 : 0);
    r[i] = low;
  }
  return carry;
}

}  // namespace nttmul::detail
