// Euclid's algorithm on the leading bits of two numbers: one step of Lehmer's method.
//
// A reduction of (a, b) is a matrix M of natural numbers, of determinant 1, for which
//
//   (a; b) = M (x; y),   that is   x = m11 a - m01 b,   y = m00 b - m10 a,
//
// with x and y positive. Then m00 + m10 <= (a + b) / x and m01 + m11 <= (a + b) / y, and an error e
// in a and b changes x by at most (m01 + m11) e. So a reduction of the leading bits is one of the
// whole numbers too, as long as it leaves a little over half of those bits.
#pragma once

#include <algorithm>
#include <bit>

#include "plan/modular.hpp"

namespace nttmul::detail {

struct WordMatrix {
  Word m00 = 1;
  Word m01 = 0;
  Word m10 = 0;
  Word m11 = 1;

  [[nodiscard]] bool is_identity() const { return (m01 | m10) == 0; }
};

struct NoWork {
  void operator()() const {}
};

/// Reduces x and y for as long as both stay at least `least`, which is at least 1. The divisions
/// are one chain, which leaves the core time for a piece of other work after each.
template <class Work = NoWork>
[[gnu::always_inline]] inline WordMatrix reduce_words(Word& x, Word& y, Word least,
                                                      Work&& work = {}) {
  WordMatrix m;
  if (x < least || y < least) return m;
  for (;;) {
    if (x % y < least) return m;
    m.m01 += x / y * m.m00;
    m.m11 += x / y * m.m10;
    x %= y;
    work();
    if (y % x < least) return m;
    m.m00 += y / x * m.m01;
    m.m10 += y / x * m.m11;
    y %= x;
    work();
  }
}

/// The leading bits of two numbers: both are below 2^window_bits.
inline constexpr int window_bits = 127;

/// Where a round on single words stops. Its entries are then below 2^31, so the bits that the words
/// leave out take at most a quarter of this.
inline constexpr Word least_word = Word{1} << 33;

/// False if the step would be the identity.
[[gnu::always_inline]] inline bool has_lehmer_step(DoubleWord a, DoubleWord b) {
  const auto larger = static_cast<Word>(std::max(a, b) >> (window_bits - 64));
  const auto smaller = static_cast<Word>(std::min(a, b) >> (window_bits - 64));
  return smaller >= least_word && larger % smaller >= least_word;
}

struct LehmerStep {
  WordMatrix matrix;  ///< with entries below 2^62
  int bits = 0;       ///< x and y are below 2^bits, by a margin of over 2^62
};

/// Two rounds on single words. Unless the matrix is the identity, x and y exceed 1.5 * 2^64. They
/// are also at least 3/4 of `least`, if that is below 2^95.
template <class Work = NoWork>
[[gnu::always_inline]] inline LehmerStep lehmer_step(DoubleWord a, DoubleWord b, DoubleWord least,
                                                     Work&& work = {}) {
  auto x = static_cast<Word>(a >> (window_bits - 64));
  auto y = static_cast<Word>(b >> (window_bits - 64));
  const WordMatrix m = reduce_words(x, y, least_word, work);
  if (m.is_identity()) return {};

  const DoubleWord c = m.m11 * a - m.m01 * b;
  const DoubleWord d = m.m00 * b - m.m10 * a;
  const int shift = 64 - std::countl_zero(static_cast<Word>((c | d) >> 64));  // from 32 to 63
  x = static_cast<Word>(c >> (shift & 63));
  y = static_cast<Word>(d >> (shift & 63));
  const auto least_shifted = static_cast<Word>(least >> (shift & 63)) + 1;
  const WordMatrix n = reduce_words(x, y, std::max(least_word, least_shifted), work);
  return {{m.m00 * n.m00 + m.m01 * n.m10, m.m00 * n.m01 + m.m01 * n.m11,
           m.m10 * n.m00 + m.m11 * n.m10, m.m10 * n.m01 + m.m11 * n.m11},
          shift + 65 - std::countl_zero(std::max(x, y) / 2 + least_word / 2)};
}

}  // namespace nttmul::detail
