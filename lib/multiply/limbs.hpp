// GMP's linear operations, on spans.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cstring>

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

/// Of a number that is not zero.
inline std::size_t low_zero_limbs(ConstLimbs x) {
  if (x[0] != 0) return 0;
  std::size_t count = 0;
  while (count + 4 < x.size() && (x[count] | x[count + 1] | x[count + 2] | x[count + 3]) == 0)
    count += 4;
  while (x[count] == 0) ++count;
  return count;
}

inline std::size_t low_zero_bits(ConstLimbs x) {
  const std::size_t limbs = low_zero_limbs(x);
  return 64 * limbs + std::countr_zero(x[limbs]);
}

inline bool is_power_of_two(ConstLimbs x) {
  return std::has_single_bit(x.back()) && low_zero_bits(x) + 1 == bit_length(x);
}

/// A number is zero if each limb equals the next, and the first is zero.
inline bool is_zero(ConstLimbs x) {
  return x.empty() ||
         (x[0] == 0 && std::memcmp(x.data(), x.data() + 1, x.size_bytes() - sizeof(Word)) == 0);
}

inline bool is_one(ConstLimbs x) { return x.size() == 1 && x[0] == 1; }

/// The first limbs of r = x. They may overlap.
inline void move_limbs(Limbs r, ConstLimbs x) {
  if (!x.empty() && r.data() != x.data()) std::memmove(r.data(), x.data(), x.size_bytes());
}

/// r = x, for x no longer than r.
inline void assign(Limbs r, ConstLimbs x) {
  move_limbs(r, x);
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

inline void add_signed(Limbs r, std::int64_t x) {
  x >= 0 ? add(r, static_cast<Word>(x)) : subtract(r, -static_cast<Word>(x));
}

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
