// The memory that a product allows itself when the caller sets no limit, for bn <= an.
#pragma once

#include "plan/tuning.hpp"

namespace nttmul::detail {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// The promises start at so many limbs.
inline constexpr std::size_t lean_limbs = std::size_t{1} << 20;

/// What a first call adds to the process besides its plan: the pages of its code and its stack.
inline constexpr std::size_t unplanned_bytes = mebibyte;

constexpr std::size_t percent_of_limbs(std::size_t percent, std::size_t limbs) {
  return limbs * sizeof(Word) * percent / 100;
}

/// On any number of threads: 3.1 times the product.
constexpr std::size_t most_bytes(std::size_t an, std::size_t bn) {
  return an + bn < lean_limbs ? never : percent_of_limbs(310, an + bn);
}

/// If both operands are long: 2.4 times the product.
constexpr std::size_t balanced_bytes(std::size_t an, std::size_t bn) {
  return bn < lean_limbs ? never : percent_of_limbs(240, an + bn) - unplanned_bytes;
}

/// Of the limit on a product of files, what is left for the program's code and its stacks.
inline constexpr std::size_t program_bytes = 7 * mebibyte;

/// For a rank whose share of a product has so many bytes: 8 times that with the operands and the
/// result, and a constant.
constexpr std::size_t spread_bytes(std::size_t share) { return 6 * share + 16 * mebibyte; }

/// From this ratio of the operands' lengths, GMP takes the longer in pieces.
inline constexpr std::size_t unbalanced_ratio = 8;

/// GMP's peak and 8 MiB. The factors are the least that the benchmark group memory/grid shows for
/// GMP's FFT. The pieces of an unbalanced product are 3 bn long. From 2^23 limbs
/// some squares have no plan this small, short of pieces that would double their time.
constexpr std::size_t gmp_like_bytes(std::size_t an, std::size_t bn, bool square) {
  constexpr std::size_t fft_limbs = 1 << 14;
  const std::size_t gmp = bn < fft_limbs ? 0
                          : an >= unbalanced_ratio * bn
                              ? percent_of_limbs(1650, bn)
                              : percent_of_limbs(square ? 226 : 300, an + bn);
  return gmp + 8 * mebibyte - unplanned_bytes;
}

}  // namespace nttmul::detail
