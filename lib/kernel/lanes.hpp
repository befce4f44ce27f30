// What the kernels ask of a lane type: arithmetic modulo one prime, several residues at a time.
//
// Residues are signed and lazily reduced. "|x| <= n" means n units, a unit being unit_of(p), and
// no value may pass 8. A value is either plain or lifted: a multiplier that takes only unsigned
// numbers adds 8 units to lift one, and the others do nothing. Bounds ignore the lift. The sum or
// difference of a lifted and a plain value is lifted, so the forward transform keeps its data
// lifted, and the inverse keeps it plain.
#pragma once

#include "kernel/prelude.hpp"

namespace nttmul::detail {

template <class L>
concept Lanes = requires(const L f, typename L::Vec x, typename L::Ints n, typename L::Factor w,
                         typename L::Sum sum, Word* words, Byte* bytes, const Layout& layout) {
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
  x = f.lift(x);
  x = f.lower(x);
  x = f.reduce(x);         // plain -> plain, |.| <= 1
  x = f.reduce_lifted(x);  // lifted -> lifted, |.| <= 1
  x = f.mul(x, w);         // lifted -> plain, |.| <= 1; a digit -> plain, from -1 to 3/4
  x = f.mul_one(x);        // lifted -> plain, |.| <= 1

  // The sum of x[i] * w[i], in [0, p). x[0] is lifted, and the others are in [0, 2^48). A lone
  // x[0] may be in [0, p) instead.
  x = f.template dot<1>(&x, &w);
  x = f.companion(x);  // of a constant's value in [0, p)

  // Sums of up to eight products of a term and a lifted value with |.| <= 4.
  x = f.term(x);             // lifted -> term
  x = f.term(x, w, bool{});  // lifted, times w or -w -> term
  sum = f.empty_sum();
  L::add_product(sum, x, x);
  x = f.collapse(sum);  // plain, |.| <= 1, and divided by 2^L::radix_bits

  // Unsigned 64-bit lanes, with the operators of an integer.
  x = L::from_ints(n);             // below 2^52
  n = L::to_ints(x);               // from [0, p)
  L::add_halves(n, n, x, Word{});  // (low, high) += x * word in base 2^52, for x in [0, p)
  n = L::gather(bytes, layout, int{}, int{}, int{});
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
