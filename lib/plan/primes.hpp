// The primes of the transform, and how much their product can hold.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "plan/modular.hpp"

namespace nttmul::detail {

/// The largest primes c * 2^32 + 1 below 2^48. A 52-bit lane holds 16 times any of them.
inline constexpr std::array<Word, 6> primes = {0xffe200000001, 0xffdf00000001, 0xffcd00000001,
                                               0xffc300000001, 0xffc100000001, 0xffb700000001};
inline constexpr int max_primes = primes.size();
inline constexpr int prime_bits = 48;

/// Miller-Rabin with the first nine primes as bases, which decides every n below 2^61.
constexpr bool is_prime(Word n) {
  if (n < 2) return false;
  const int twos = std::countr_zero(n - 1);
  for (const Word base : {2, 3, 5, 7, 11, 13, 17, 19, 23}) {
    if (n % base == 0) return n == base;
    Word x = pow_mod(base, (n - 1) >> twos, n);
    if (x == 1) continue;
    for (int i = 1; i < twos && x != n - 1; ++i) x = mul_mod(x, x, n);
    if (x != n - 1) return false;
  }
  return true;
}

/// The kernels state their bounds in units: the largest multiple of p below 2^48.
constexpr Word unit_of(Word p) { return low_bits(prime_bits) / p * p; }

/// The kernels estimate x / unit by x >> 48. For x < 2^52 that leaves a remainder below
/// unit + 16 (2^48 - unit), and they need it below two units. Packing needs a little room above
/// the unit.
constexpr bool fits_lanes(Word p) {
  const Word room = (Word{1} << prime_bits) - unit_of(p);
  return p % 2 == 1 && room > 16 && 16 * room < unit_of(p);
}

/// The multiple of p that is nearest to the middle between 2^52 and 2^53.
constexpr Word centre_of(Word p) { return ((Word{3} << 51) + p / 2) / p * p; }

/// Z/pZ has primitive roots of unity of order 2^k for every k up to this.
constexpr int root_depth(Word p) { return std::countr_zero(p - 1); }

/// A root of unity of order 2^root_depth(p): the odd part's power of a quadratic non-residue.
constexpr Word deepest_root(Word p) {
  Word base = 2;
  while (pow_mod(base, p / 2, p) == 1) ++base;
  return pow_mod(base, (p - 1) >> root_depth(p), p);
}

static_assert(std::ranges::all_of(primes, [](Word p) {
  return is_prime(p) && fits_lanes(p) && unit_of(p) == p && root_depth(p) >= 32 &&
         pow_mod(deepest_root(p), Word{1} << (root_depth(p) - 1), p) == p - 1;
}));

/// The product of the first few primes.
class PrimeProduct {
 public:
  constexpr explicit PrimeProduct(int count) {
    for (int t = 0; t < count; ++t) {
      DoubleWord carry = 0;
      for (Word& word : words_) {
        carry += DoubleWord{word} * primes[t];
        word = static_cast<Word>(carry);
        carry >>= 64;
      }
    }
  }

  /// The 64 bits from `position` up, for a position below 384.
  [[nodiscard]] constexpr Word bits_from(int position) const {
    const int i = position / 64;
    return static_cast<Word>((DoubleWord{words_[i + 1]} << 64 | words_[i]) >> position % 64);
  }

 private:
  std::array<Word, 7> words_{1};
};

/// A number of products, each at most 2^product_bits, whose sum stays below the product of
/// `count` primes: the largest such number, or 2^62 if that is less.
constexpr Word crt_capacity(int count, int product_bits) {
  if (count * prime_bits - product_bits > 62) return Word{1} << 62;
  return PrimeProduct(count).bits_from(product_bits);
}

}  // namespace nttmul::detail
