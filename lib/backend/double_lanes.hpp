// Arithmetic modulo p in doubles with a fused multiply-add, rounding to nearest.
//
// Every value is an integer below 2^53 in size. A rounded product h = xy has an error xy - h that
// is itself a double, which the fused operation gives exactly.
#pragma once

#include "backend/vectors.hpp"

namespace nttmul::detail {

/// Isa has fma (xy + z), fms (xy - z), fnma (z - xy) and round.
template <class Isa>
class DoubleLanes : public Vectors<Isa> {
  using Base = Vectors<Isa>;

 public:
  using Base::fma;
  using Base::fms;
  using Base::fnma;
  using typename Base::Factor;
  using typename Base::Ints;
  using typename Base::Vec;

  static constexpr int radix_bits = 0;
  static constexpr bool uses_floating_point = true;
  static constexpr int leaves_together = 2;

  NTTMUL_INLINE explicit DoubleLanes(const Modulus& modulus)
      : p_(from_ints(Base::repeat(modulus.p))),
        reciprocal_(Base::broadcast(modulus.radix.companion)) {}

  /// The companion is value / p, rounded: it errs by at most 2^-54.
  static Constant encode(Word value, Word p) {
    const auto w = static_cast<double>(value);
    return {std::bit_cast<Word>(w), std::bit_cast<Word>(w / static_cast<double>(p))};
  }
  NTTMUL_INLINE Vec companion(Vec value) const { return value / p_; }

  NTTMUL_INLINE Vec lift(Vec x) const { return x; }
  NTTMUL_INLINE Vec lower(Vec x) const { return x; }

  /// For |x| < 2^51 the quotient errs by at most 1/2 + 1/8, so the result is at most 5p/8.
  NTTMUL_INLINE Vec mul(Vec x, Factor w) const {
    const Vec rounded = x * w.value;
    return fnma(nearest(x, w.companion), p_, rounded) + fms(x, w.value, rounded);
  }

  /// At most p/2 + 1, for |x| < 2^53.
  NTTMUL_INLINE Vec reduce(Vec x) const { return fnma(nearest(x, reciprocal_), p_, x); }
  NTTMUL_INLINE Vec reduce_lifted(Vec x) const { return reduce(x); }
  NTTMUL_INLINE Vec mul_one(Vec x) const { return reduce(x); }

  template <int Terms>
  NTTMUL_INLINE Vec dot(const Vec* x, const Factor* w) const {
    Vec sum = mul(x[0], w[0]);
    NTTMUL_UNROLL for (int i = 1; i < Terms; ++i) sum += mul(x[i], w[i]);
    if constexpr (Terms > 1) sum = reduce(sum);
    return sum + (sum < 0 ? p_ : Vec{});
  }

  /// Terms are at most 5p/8.
  NTTMUL_INLINE Vec term(Vec x) const { return reduce(x); }
  NTTMUL_INLINE Vec term(Vec x, Factor w, bool negate) const {
    return negate ? -mul(x, w) : mul(x, w);
  }

  /// Eight products add up to less than 2^101, so `high` stays in the binade of the anchor, in
  /// steps of 2^50. `low` collects what each addition rounds off, at most 2^52 in all.
  struct Sum {
    Vec high;
    Vec low;
  };
  NTTMUL_INLINE Sum empty_sum() const { return {splat(anchor), splat(-0.0)}; }
  NTTMUL_INLINE static void add_product(Sum& sum, Vec x, Vec y) {
    const Vec high = fma(x, y, sum.high);
    sum = {high, sum.low + fma(x, y, sum.high - high)};
  }
  NTTMUL_INLINE Vec collapse(Sum sum) const {
    const Vec high = sum.high - anchor;
    return reduce(fnma(Base::round(high * reciprocal_), p_, high) + sum.low);
  }

  /// From 2^52 to 2^53, a double's low bits are its integer value.
  NTTMUL_INLINE static Vec from_ints(Ints n) {
    return Base::template as<Vec>(n | bits(splat(0x1p52))) - 0x1p52;
  }
  NTTMUL_INLINE static Ints to_ints(Vec x) { return bits(x + 0x1p52) & low_bits(52); }

  /// The product is rounded to a multiple of 2^52; a negative error borrows one from that.
  NTTMUL_INLINE static void add_halves(Ints& low, Ints& high, Vec x, Word word) {
    const Vec y = from_ints(Base::repeat(word));
    const Vec rounded = fma(x, y, splat(0x1p104));
    const Ints error =
        bits(fma(x, y, 0x1p104 - rounded) + integer_anchor) - bits(splat(integer_anchor));
    low += error & low_bits(52);
    high += (bits(rounded) & low_bits(52)) - (error >> 63);
  }

 private:
  static constexpr double anchor = 0x1.8p102;
  static constexpr double integer_anchor = 0x1.8p52;

  NTTMUL_INLINE static Vec splat(double x) { return Base::broadcast(std::bit_cast<Word>(x)); }
  NTTMUL_INLINE static Ints bits(Vec x) { return Base::template as<Ints>(x); }

  /// The integer nearest to xy, for |xy| < 2^51.
  NTTMUL_INLINE static Vec nearest(Vec x, Vec y) {
    return fma(x, y, splat(integer_anchor)) - integer_anchor;
  }

  Vec p_;
  Vec reciprocal_;
};

}  // namespace nttmul::detail
