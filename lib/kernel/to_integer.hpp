// Residues -> the bytes of the product: CRT, carries and packing, all in vectors.
//
// A batch of coefficients goes through one short loop after another, since a core overlaps the
// rounds of a short loop and not those of a long one.
#pragma once

#include "kernel/block_bytes.hpp"
#include "kernel/garner.hpp"

namespace nttmul::detail {

/// Adds coefficients, each `bits` further up than the last, into a stream of digits.
///
/// A coefficient is up to 2 * digits + 1 columns long, so it reaches into the next two lanes. Every
/// sum here is of fewer than 32 numbers below 2^52. A back end whose columns can be negative adds a
/// bias to each; that is a loan from the next digit, which repays it.
template <Lanes L, int Primes>
class Accumulator {
  using Ints = typename L::Ints;
  using Digits = MixedRadix<L, Primes>;
  static constexpr int digits = digits_for(Primes);
  static constexpr int top = digits - 1;
  static constexpr int span = radix_digits(Primes, Primes - 1) + 1;
  static_assert(span <= 2 * digits + 1);

 public:
  /// Before a run there are coefficients of zero.
  NTTMUL_INLINE Accumulator(const Layout& layout, Carry& carry) : layout_(layout), carry_(carry) {
    if (std::exchange(carry.started, true)) return;
    for (auto& column : carry.columns) {
      for (int i = 0; i < lead; i += L::width) L::store_ints(&column[i], L::repeat(L::column_bias));
    }
    L::store_ints(carry.overflow.data(), repayment(0));
  }

  NTTMUL_INLINE void write(Byte* out, const Digits& mixed, std::size_t words,
                           const Residues& hints) {
    NTTMUL_UNROLL for (int k = digits; k < span; ++k) {
      copy_lead(column(k) - lead, carry_.columns[k - digits].data());
    }
    evaluate(mixed, words);
    add_up(out, words, hints);
  }

 private:
  /// The lanes of a column that are kept from the batch before: whole registers, and at least two.
  static constexpr int lead = std::max(L::width, 2);

  NTTMUL_INLINE static void copy_lead(Word* to, const Word* from) {
    NTTMUL_UNROLL for (int i = 0; i < lead; i += L::width) {
      L::store_ints(to + i, L::load_ints(from + i));
    }
  }

  NTTMUL_INLINE Word* column(int k) { return columns_[k] + block_words; }

  /// The biases of the columns that add up to the digit before digit j.
  NTTMUL_INLINE Ints repayment(int j) const {
    const int k = (j + top) % digits;
    return L::repeat(((span - 1 - k) / digits + 1) * L::column_bias >> layout_.width[k]);
  }

  /// Mixed radix -> digits of the layout, not yet carried.
  NTTMUL_INLINE void evaluate(const Digits& mixed, std::size_t words) {
    typename L::Scale scales[digits];
    NTTMUL_UNROLL for (int j = 0; j < digits; ++j) scales[j] = L::scale(layout_.width[j]);
    NTTMUL_NO_UNROLL for (std::size_t i = 0; i < words; i += L::width) {
      auto below = L::whole(mixed.digit(0, i));
      NTTMUL_UNROLL for (int k = 0; k + 1 < span; ++k) {
        auto sum = L::halves(mixed.digit(Primes - 1, i), layout_.radix[Primes - 1][k]);
        NTTMUL_UNROLL for (int t = 1; t + 1 < Primes; ++t) {
          if (k >= radix_digits(Primes, t)) continue;
          L::add_halves(sum, mixed.digit(t, i), layout_.radix[t][k]);
        }
        L::store_ints(column(k) + i, L::column(below, sum, scales[k % digits]));
        below = sum;
      }
      L::store_ints(column(span - 1) + i, L::column(below));
    }
  }

  NTTMUL_INLINE void add_up(Byte* out, std::size_t words, const Residues& hints) {
    Ints widths[digits], masks[digits], repaid[digits];
    NTTMUL_UNROLL for (int j = 0; j < digits; ++j) {
      widths[j] = L::repeat(layout_.width[j]);
      masks[j] = L::repeat(layout_.mask[j]);
      repaid[j] = repayment(j);
    }
    const auto writers = [&]<int... Part>(std::integer_sequence<int, Part...>)
        NTTMUL_INLINE_LAMBDA {
      return std::array{BlockBytes<L, digits>(layout_, Part)...};
    }
    (std::make_integer_sequence<int, parts<L>>{});
    const auto carry_up = [&](Ints* d) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int j = 0; j < top; ++j) {
        d[j + 1] = d[j + 1] + (d[j] >> widths[j]);
        d[j] = d[j] & masks[j];
      }
    };
    const auto carry_over = [&](Ints* d, Ints below) NTTMUL_INLINE_LAMBDA {
      const Ints overflow = d[top] >> widths[top];
      d[top] = d[top] & masks[top];
      d[0] = d[0] + L::template window<L::width - 1>(below, overflow);
      carry_up(d);
      return overflow;
    };
    Ints overflow = L::load_ints(carry_.overflow.data());
    const std::size_t bytes = layout_.bits;
    const std::size_t ahead = hints.output_ahead * bytes;
    NTTMUL_NO_UNROLL for (std::size_t block = 0; block < words;
                          block += block_words, out += bytes) {
      Ints before = L::repeat(0);
      NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
        const std::size_t i = block + part * L::width;
        Ints d[digits];
        NTTMUL_UNROLL for (int k = 0; k < span; ++k) {
          const Ints x = L::load_ints(column(k) + i - k / digits);
          d[k % digits] = k >= digits ? d[k % digits] + x : L::column_bias != 0 ? x - repaid[k] : x;
        }
        carry_up(d);
        overflow = carry_over(d, overflow);
        while (L::any_above(d[top], masks[top])) [[unlikely]] {
            overflow = overflow + carry_over(d, L::repeat(0));
          }
        writers[part].write(out, d, L::template window<L::width - 1>(before, d[top]));
        before = d[top];
      }
      L::prefetch(out, ahead);
      L::prefetch(out, ahead + block_bytes);
    }
    L::store_ints(carry_.overflow.data(), overflow);
    NTTMUL_UNROLL for (int k = digits; k < span; ++k) {
      copy_lead(carry_.columns[k - digits].data(), column(k) + words - lead);
    }
  }

  const Layout& layout_;
  Carry& carry_;
  alignas(block_bytes) Word columns_[span][block_words + Digits::capacity];
};

template <Lanes L, int Primes>
NTTMUL_KERNEL void to_integer(Byte* __restrict out, Residues residues, const Garner& garner,
                              const Layout& __restrict layout, Carry& __restrict carry) {
  Accumulator<L, Primes> accumulator(layout, carry);
  for_each_batch<L, Primes>(residues, garner,
                            [&](const auto& mixed, std::size_t words) NTTMUL_INLINE_LAMBDA {
                              accumulator.write(out, mixed, words, residues);
                              out += words / block_words * layout.bits;
                            });
}

template <Lanes L>
void to_integer(Byte* out, Residues residues, const Garner& garner, const Layout& layout,
                Carry& carry) {
  constexpr std::array by_primes{to_integer<L, 3>, to_integer<L, 4>, to_integer<L, 5>,
                                 to_integer<L, 6>};
  by_primes[garner.primes - min_integer_primes](out, residues, garner, layout, carry);
}

}  // namespace nttmul::detail
