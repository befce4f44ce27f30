// What the kernel for Lehmer's method works on, and its scratch. See kernel/euclid.hpp.
#pragma once

#include "plan/modular.hpp"

namespace nttmul::detail {

/// All the numbers are padded with zeros to their common size.
struct LehmerRun {
  Word* x;
  Word* y;
  std::size_t size;        ///< the last limb of x or of y is not zero
  std::size_t final_size;  ///< the steps stop there, or earlier at a large quotient

  /// If not 0, x and y are wanted only as far as they decide a reduction down to so many limbs.
  std::size_t floor = 0;

  /// Up to two rows of two entries, which each step multiplies.
  std::size_t rows = 0;
  Word* const* matrix = nullptr;
  std::size_t matrix_size = 0;
  std::size_t matrix_room = 0;  ///< at least the limbs of any entry to come
};

/// The digits of 48 bits that a vector kernel keeps of a number: whole vectors, and some to spare.
constexpr std::size_t lehmer_digits(std::size_t limbs) {
  return round_up(ceil_div(4 * limbs, 3) + 2, 8);
}

constexpr std::size_t lehmer_number_words(std::size_t limbs) {
  return 2 * lehmer_digits(limbs) + 8;
}

constexpr std::size_t lehmer_scratch_words(std::size_t size, std::size_t matrix_room) {
  return 2 * lehmer_number_words(size) + 4 * lehmer_number_words(matrix_room) + 8;
}

}  // namespace nttmul::detail
