// Scalar arithmetic for constants and plans. None of it runs per coefficient.
#pragma once

#include <cstddef>
#include <cstdint>

namespace nttmul::detail {

using Word = std::uint64_t;
using DoubleWord = __uint128_t;

constexpr Word low_bits(int count) { return count >= 64 ? ~Word{0} : (Word{1} << count) - 1; }
constexpr std::size_t ceil_div(std::size_t x, std::size_t y) { return (x + y - 1) / y; }
constexpr std::size_t round_up(std::size_t x, std::size_t y) { return ceil_div(x, y) * y; }

constexpr Word mul_mod(Word x, Word y, Word m) { return static_cast<Word>(DoubleWord{x} * y % m); }

constexpr Word pow_mod(Word base, Word exponent, Word m) {
  Word power = 1;
  for (; exponent != 0; exponent /= 2, base = mul_mod(base, base, m)) {
    if (exponent % 2 != 0) power = mul_mod(power, base, m);
  }
  return power;
}

/// 1/x modulo the prime p.
constexpr Word inverse_mod(Word x, Word p) { return pow_mod(x, p - 2, p); }

/// 1/x modulo 2^64, for odd x. Each Newton step doubles the correct bits, from three.
constexpr Word inverse_mod_word(Word x) {
  Word inverse = x;
  for (int step = 0; step < 5; ++step) inverse *= 2 - x * inverse;
  return inverse;
}

}  // namespace nttmul::detail
