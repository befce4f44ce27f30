// Residues -> the bytes of the product: CRT, carries and packing in one vector pass.
#pragma once

#include "kernel/garner.hpp"

namespace nttmul::detail {

/// Adds coefficients, each `bits` further up than the last, into a stream of digits.
///
/// A coefficient is up to 2 * digits + 1 digits long, so it reaches into the next two lanes. Every
/// sum here is of fewer than 32 numbers below 2^52.
template <Lanes L, int Primes>
class Accumulator {
  using Ints = typename L::Ints;
  static constexpr int digits = digits_for(Primes);
  static constexpr int span = radix_digits(Primes, Primes - 1) + 1;
  static_assert(span <= 2 * digits + 1);

 public:
  NTTMUL_INLINE Accumulator(const Layout& layout, const Carry& carry)
      : layout_(layout), ripple_(carry.ripple) {
    NTTMUL_UNROLL for (int j = 0; j < digits; ++j) {
      widths_[j] = L::repeat(layout.width[j]);
      masks_[j] = L::repeat(layout.mask[j]);
    }
    NTTMUL_UNROLL for (int i = 0; i < digits + 2; ++i) {
      previous_[i] = L::load_ints(&carry.lanes[i * block_words]);
    }
  }

  NTTMUL_INLINE void save(Carry& carry) const {
    NTTMUL_UNROLL for (int i = 0; i < digits + 2; ++i) {
      L::store_ints(&carry.lanes[i * block_words], previous_[i]);
    }
    carry.ripple = ripple_;
  }

  /// The block that starts at index i.
  NTTMUL_INLINE void write(Byte* out, const MixedRadix<L, Primes>& mixed, std::size_t i) {
    Ints words[parts<L>][digits];
    Ints top = L::repeat(0);
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      Ints d[span];
      evaluate(d, mixed, i + part * L::width);
      overlap(d);
      normalise(d);
      // Each digit moves to its bit offset, above the last bits of the digit before it.
      NTTMUL_UNROLL for (int j = 0; j < digits; ++j) {
        const Ints shift = L::load_ints(&layout_.shift[j][part * L::width]);
        const Ints before = j > 0 ? d[j - 1] : L::template window<L::width - 1>(top, d[digits - 1]);
        words[part][j] = (d[j] << shift) | (before >> (widths_[(j + digits - 1) % digits] - shift));
      }
      top = d[digits - 1];
    }
    L::scatter(out, words, layout_);
  }

 private:
  /// Mixed radix -> digits of the layout, not yet carried.
  NTTMUL_INLINE void evaluate(Ints* d, const MixedRadix<L, Primes>& mixed, std::size_t i) const {
    Ints low[span];
    NTTMUL_UNROLL for (int k = 0; k < span; ++k) low[k] = d[k] = L::repeat(0);
    d[0] = L::to_ints(mixed.digit(0, i));
    NTTMUL_UNROLL for (int t = 1; t < Primes; ++t) {
      const auto digit = mixed.digit(t, i);
      const int length = radix_digits(Primes, t);
      NTTMUL_UNROLL for (int k = 0; k < length; ++k) {
        L::add_halves(low[k], d[k + 1], digit, layout_.radix[t][k]);
      }
    }
    NTTMUL_UNROLL for (int k = 0; k + 1 < span; ++k) {
      d[k] = d[k] + (low[k] >> (L::repeat(52) - widths_[k % digits]));
    }
  }

  /// x moved up one lane, with the last lane of the x that was given for this slot before.
  NTTMUL_INLINE Ints next_lane(Ints x, int slot) {
    const Ints moved = L::template window<L::width - 1>(previous_[slot], x);
    previous_[slot] = x;
    return moved;
  }

  NTTMUL_INLINE void overlap(Ints* d) {
    NTTMUL_UNROLL for (int k = span - 1; k >= digits; --k) {
      d[k - digits] = d[k - digits] + next_lane(d[k], k - digits);
    }
  }

  /// Carries within each lane; the top digit keeps its overflow.
  NTTMUL_INLINE void carry_up(Ints* d) const {
    NTTMUL_UNROLL for (int j = 0; j + 1 < digits; ++j) {
      d[j + 1] = d[j + 1] + (d[j] >> widths_[j]);
      d[j] = d[j] & masks_[j];
    }
  }

  /// After one carry between lanes, another needs a lane that was all but full of ones.
  NTTMUL_INLINE void normalise(Ints* d) {
    constexpr int top = digits - 1;
    carry_up(d);
    d[0] = d[0] + next_lane(d[top] >> widths_[top], digits + 1);
    d[top] = d[top] & masks_[top];
    carry_up(d);
    if (L::any_above(d[top], masks_[top]) || ripple_ != 0) [[unlikely]] {
      Word lanes[digits][L::width];
      NTTMUL_UNROLL for (int j = 0; j < digits; ++j) L::store_ints(lanes[j], d[j]);
      NTTMUL_NO_UNROLL for (int lane = 0; lane < L::width; ++lane) {
        NTTMUL_UNROLL for (int j = 0; j < digits; ++j) {
          ripple_ += lanes[j][lane];
          lanes[j][lane] = ripple_ & layout_.mask[j];
          ripple_ >>= layout_.width[j];
        }
      }
      NTTMUL_UNROLL for (int j = 0; j < digits; ++j) d[j] = L::load_ints(lanes[j]);
    }
  }

  const Layout& layout_;
  Word ripple_;
  Ints widths_[digits];
  Ints masks_[digits];
  Ints previous_[digits + 2];
};

template <Lanes L, int Primes>
NTTMUL_KERNEL void to_integer(Byte* __restrict out, Residues residues, const Garner& garner,
                              const Layout& layout, Carry& carry) {
  Accumulator<L, Primes> accumulator(layout, carry);
  const std::size_t bytes = layout.bits;
  for_each_block<L, Primes>(residues, garner,
                            [&](const auto& mixed, std::size_t i) NTTMUL_INLINE_LAMBDA {
                              accumulator.write(out, mixed, i);
                              L::prefetch(out, limb_prefetch_bytes);
                              L::prefetch(out, limb_prefetch_bytes + block_bytes);
                              out += bytes;
                            });
  accumulator.save(carry);
}

template <Lanes L>
void to_integer(Byte* out, Residues residues, const Garner& garner, const Layout& layout,
                Carry& carry) {
  constexpr std::array by_primes{to_integer<L, 3>, to_integer<L, 4>, to_integer<L, 5>,
                                 to_integer<L, 6>};
  by_primes[garner.primes - min_integer_primes](out, residues, garner, layout, carry);
}

}  // namespace nttmul::detail
