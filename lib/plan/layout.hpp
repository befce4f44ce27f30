// Where the digits of a block's eight coefficients lie in the bytes of an integer.
#pragma once

#include <array>
#include <cstdint>

#include "plan/primes.hpp"
#include "plan/shape.hpp"

namespace nttmul::detail {

inline constexpr int max_digits = 3;
inline constexpr int max_digit_bits = 46;

/// A kernel may read or write this far from the first byte of a block.
inline constexpr std::size_t block_reach = 192;

/// Digits in a coefficient of an integer product.
constexpr int digits_for(int prime_count) { return prime_count <= 4 ? 2 : 3; }

/// Digits that hold the product of the first t primes, in any layout for `prime_count` primes.
constexpr int radix_digits(int prime_count, int t) {
  const int narrowest = min_bits(prime_count) / digits_for(prime_count);
  return (t * prime_bits + narrowest - 1) / narrowest;
}

/// A multiple of 2^-52 from 0 to below 1, for each kind of multiplier.
struct Fraction {
  constexpr Fraction() = default;
  constexpr explicit Fraction(Word numerator)
      : numerator(numerator), value(static_cast<double>(numerator) * 0x1p-52) {}

  Word numerator = 0;
  double value = 0;
};

struct Layout {
  template <class T>
  using PerDigit = std::array<T, max_digits>;
  using PerLane = std::array<Word, block_words>;
  using Permutation = std::array<std::uint8_t, block_bytes>;

  /// Digit j of coefficient i is width[j] bits from bit shift[j][i] of byte offset[j][i].
  alignas(block_bytes) PerDigit<PerLane> offset{};
  PerDigit<PerLane> shift{};

  /// The same as byte permutations. Byte b of digit j's eight words is byte gather[j][b] of the
  /// block, counted from byte window[j]. Byte b of the block is byte scatter[b / 64][b % 64] of
  /// the digits' words laid end to end.
  PerDigit<Permutation> gather{};
  std::array<Permutation, block_reach / block_bytes> scatter{};
  PerDigit<Word> mask{};  ///< of `width` bits
  PerDigit<int> window{};

  PerDigit<int> width{};
  PerDigit<int> position{};  ///< of digit j in its coefficient
  int digits = 0;
  int bits = 0;

  /// radix[t][i] is digit i of the product of the first t primes, over 2^width.
  std::array<std::array<Fraction, 2 * max_digits>, max_primes> radix{};
};

/// Coefficients of `bits` bits in `digits` digits, for bits from 64 to 92 in two digits and from
/// 96 to 132 in three. One digit is the low 46 bits of a 64-bit coefficient.
const Layout& layout_for(int bits, int digits);

}  // namespace nttmul::detail
