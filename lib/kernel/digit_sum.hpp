// Exact sums of products of 48-bit digits, in doubles.
//
// One accumulator takes each product rounded to a multiple of 2^48, and a second takes the
// rounding error, which a fused multiply-add recovers. Both stay within one power of two, so their
// bits can be read as integers. tests/exactness/digit_sum_test.cpp proves this.
#pragma once

#include "kernel/prelude.hpp"

namespace nttmul::detail {

inline constexpr int double_digit_bits = 48;

/// A sum in each lane. Needs rounding to nearest.
template <class Isa>
class DigitSum {
  using Vec = typename Isa::Vec;
  using Ints = typename Isa::Ints;
  static constexpr Word radix = Word{1} << double_digit_bits;

  /// Within 2^99 of this, the doubles are the multiples of 2^48, and their bits count them.
  static constexpr double start = 0x1.8p100;

 public:
  static constexpr int max_terms = 8;
  static_assert(max_terms * (DoubleWord{radix - 1} * (radix - 1) + radix / 2) < DoubleWord{1}
                                                                                    << 99);

  /// The sum is 2^48 (high() - bias) - (excess() - bias). Each term changes excess() by at most
  /// 2^47, and high() by less than 2^48.
  static constexpr Word bias = std::bit_cast<Word>(start);
  [[nodiscard]] NTTMUL_INLINE Ints high() const { return Isa::bits_of(high_); }
  [[nodiscard]] NTTMUL_INLINE Ints excess() const { return Isa::bits_of(excess_); }

  NTTMUL_INLINE DigitSum() : high_(Vec{} + start), excess_(high_) {}

  /// An assignment would be a copy of bytes, which gcc makes through memory.
  NTTMUL_INLINE void assign(const DigitSum& other) {
    high_ = other.high_;
    excess_ = other.excess_;
  }

  /// Adds x * y, for integers below 2^48 in size.
  NTTMUL_INLINE void add(const Vec& x, const Vec& y) {
    const Vec before = high_;
    high_ = Isa::fma(x, y, before);
    const Vec left_out = Isa::fma(x, y, before - high_);
    excess_ = Isa::in_order(Isa::fma(left_out, Vec{} - double{radix}, excess_));
  }

  /// Adds x * y times a weight of 0, 1 or 2 in each lane. It counts as two terms.
  NTTMUL_INLINE void add_weighted(const Vec& weights, const Vec& x, const Vec& y) {
    add(weights * x, y);
  }

  /// Winograd's two products for one, of digits in [0, 2^48): adds x0 x1 + y0 y1 - x0 y1 - x1 y0.
  NTTMUL_INLINE void add_differences(const Vec& x0, const Vec& x1, const Vec& y0, const Vec& y1) {
    add(y0 - x0, y1 - x1);
  }

 private:
  Vec high_;
  Vec excess_;  ///< in units of 2^48, so that it has the same bias
};

}  // namespace nttmul::detail
