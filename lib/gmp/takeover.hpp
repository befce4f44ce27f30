// Which products the accelerator takes from GMP, and the count of those it took.
#pragma once

#include <gmp.h>

#include <array>
#include <atomic>

namespace nttmul::detail {

/// Below these sizes a product goes straight to GMP. They are 0 until the
/// first product, so that it reaches the functions below, which set them.
struct Floors {
  using Floor = std::atomic<mp_size_t>;
  static constexpr mp_size_t narrow = 16;

  Floor balanced{0};
  Floor square{0};
  Floor wrapped{0};                    ///< for the modulus
  Floor shorter{0};                    ///< for the shorter of unequal operands
  std::array<Floor, narrow> longer{};  ///< for the longer, by the size of a narrow shorter one
};
extern Floors floors;

inline bool reaches(const Floors::Floor& floor, mp_size_t size) {
  return size >= floor.load(std::memory_order_relaxed);
}

inline bool reaches_floors(mp_size_t an, mp_size_t bn) {
  return reaches(floors.shorter, bn) &&
         reaches(bn < Floors::narrow ? floors.longer[bn] : floors.balanced, an);
}

// These return false, having written nothing, where GMP should do the work: it is faster, or
// memory ran out, or the library itself is the caller.

/// The an + bn limbs of a * b.
bool take_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);

/// The min(n, an + bn) limbs of a * b mod 2^(64n) - 1. As in GMP, the result is 0 only if an
/// operand is: any other multiple of the modulus comes out as the modulus.
bool take_wrapped_product(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b,
                          mp_size_t bn);

/// The size for a wrapped product of at least n limbs, or 0 to leave the choice to GMP.
mp_size_t wrapped_size(mp_size_t n);

}  // namespace nttmul::detail
