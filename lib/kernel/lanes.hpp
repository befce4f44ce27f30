// What the kernels ask of a lane type: arithmetic modulo one prime, several residues at a time.
//
// Residues are signed and lazily reduced. "|x| <= n" means n units, a unit being unit_of(p). A
// value is plain, or biased by a multiple of p into the range where the back end multiplies best;
// bounds ignore the bias. The sum or difference of a biased and a plain value is biased. The
// forward transform keeps its data biased and within L::growth.limit, and the inverse keeps it
// plain and within 8.
#pragma once

#include "kernel/prelude.hpp"

namespace nttmul::detail {

template <class L>
concept Lanes = requires(const L f, typename L::Vec x, typename L::Ints n, typename L::Factor w,
                         typename L::Sum sum, typename L::Halves halves, Word* words, Byte* bytes,
                         const Layout& layout) {
  L(Modulus{});
  requires block_words % L::width == 0;

  x = L::load(words);
  x = L::broadcast(Word{});
  L::store(words, x);
  L::can_stream;  // if so, L::stream stores past the cache, and L::fence publishes that
  x = L::template window<0>(x, x);  // lanes N to N + width - 1 of the two side by side

  // x itself, computed no later than here. Kernels interleave independent work by hand, because a
  // core stalls when too many instructions wait for their inputs, and compilers undo that order.
  x = L::in_order(x);

  x = x + x - x;
  x = f.add_bias(x);
  x = f.remove_bias(x);
  x = f.reduce(x);         // plain -> plain, |.| <= 1
  x = f.reduce_biased(x);  // biased -> biased, |.| <= 1
  x = f.mul_one(x);        // biased -> plain, |.| <= 1

  // A constant is a factor, or for the roots of one direction a twiddle.
  w = f.factor(x);  // of a value in [0, p)
  w = f.template twiddle<Direction::forward>(x);
  x = f.template value_of<Direction::forward>(w);  // a twiddle -> plain, |.| <= 2

  // (x, y) -> (x + wy, x - wy), all biased. It adds L::growth.product to the bound of x.
  f.butterfly(x, x, w);
  x = f.mul(x, w);  // by an inverse twiddle: plain -> plain, |.| <= 1

  // The sum of up to three digits of 46 bits, each but the first times a factor: biased, |.| <= 2.
  x = f.template weigh<1>(&x, &w);

  // The sum of x[i] * w[i], in [0, p). x[0] is plain, and the others are in [0, 2^48).
  x = f.template dot<1>(&x, &w);

  // Sums of up to eight products of a term and a multiplier, both from what a forward pass gives.
  // With at most four lanes, the first four may have the sum of two multipliers, and the last four
  // the difference of two terms.
  x = f.term(x);
  x = f.term(x, w, bool{});  // times the twiddle w or -w
  x = f.multiplier(x);       // x itself, if L::biased_multipliers
  sum = f.product(x, x);
  L::add_product(sum, x, x);
  x = f.collapse(sum);  // plain, |.| <= 2, and divided by 2^L::radix_bits

  // A plain or a biased value <-> the low 48 bits of a word, whose other bits may be anything.
  n = f.template pack<bool{}>(x);
  x = f.template unpack<bool{}>(n);  // |.| <= L::growth.unpacked()

  // Unsigned 64-bit lanes, with the operators of an integer.
  x = L::from_ints(n);     // below 2^52
  n = L::to_ints(x);       // from [0, p)
  n = L::shift_out(n, n);  // a left shift that is meant to lose bits

  // The words that hold the digits of one register of a block; see kernel/block_bytes.hpp.
  L::template gather<1>(&n, bytes, {layout, int{}});
  L::template scatter<2>(bytes, &n, {layout, int{}});

  // Sums of up to five products of a value in [0, p) and a fraction, as a whole part and a rest.
  halves = L::whole(x);
  halves = L::halves(x, Fraction{});
  L::add_halves(halves, x, Fraction{});
  // L::column_bias + the whole part of the first + 2^bits times the rest of the second, rounded.
  n = L::column(halves, halves, L::scale(int{}));
  n = L::column(halves);
};

/// Registers in a block.
template <Lanes L>
inline constexpr int parts = block_words / L::width;

/// f(0), ..., f(Count - 1), each index a compile-time constant.
template <int Count, class F>
NTTMUL_INLINE void unroll(const F& f) {
  [&]<int... I>(std::integer_sequence<int, I...>) NTTMUL_INLINE_LAMBDA {
    const bool in_order[] = {true, (f(std::integral_constant<int, I>{}), true)...};
    static_cast<void>(in_order);
  }
  (std::make_integer_sequence<int, Count>{});
}

template <Lanes L>
NTTMUL_INLINE typename L::Factor broadcast(Constant constant) {
  return {L::broadcast(constant.value), L::broadcast(constant.companion)};
}

}  // namespace nttmul::detail
