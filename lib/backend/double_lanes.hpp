// Arithmetic modulo p in doubles with a fused multiply-add, rounding to nearest.
//
// Every value is an integer below 2^53 in size. A rounded product h = xy has an error xy - h that
// is itself a double, which the fused operation gives exactly.
//
// A biased value lies between 2^52 and 2^53, where the doubles are just the integers. So a product
// with it rounds to an integer unasked, and so does a sum. That takes two of the eight operations
// out of a forward butterfly.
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
  static constexpr Growth growth = double_growth;
  static constexpr bool biased_multipliers = false;
  static constexpr Word column_bias = Word{1} << 51;

  NTTMUL_INLINE explicit DoubleLanes(const Modulus& modulus)
      : p_(Base::broadcast(modulus.real_p)),
        reciprocal_(Base::broadcast(modulus.radix.companion)),
        bias_(Base::broadcast(modulus.real_centre)),
        bias_anchor_(fma(bias_, reciprocal_, splat(integer_anchor))) {}

  /// The companion is value / p, rounded: it errs by at most 2^-54.
  static Constant encode(Word value, Word p) {
    const auto w = static_cast<double>(value);
    return {std::bit_cast<Word>(w), std::bit_cast<Word>(w / static_cast<double>(p))};
  }
  NTTMUL_INLINE Factor factor(Vec value) const { return {value, value / p_}; }

  /// The forward twiddle (u, e) of w has up + e = w + p exactly, with u in [1, 2] and
  /// |e| <= p / 2^53. An inverse twiddle is a factor.
  template <Direction D>
  NTTMUL_INLINE Factor twiddle(Vec value) const {
    if constexpr (D == Direction::inverse) return factor(value);
    const Vec whole = value + p_;
    const Vec ratio = whole / p_;
    return {ratio, fnma(ratio, p_, whole)};
  }
  template <Direction D>
  NTTMUL_INLINE Vec value_of(Factor w) const {
    return D == Direction::inverse ? w.value : fma(w.value, p_, w.companion);
  }

  NTTMUL_INLINE Vec add_bias(Vec x) const { return x + bias_; }
  NTTMUL_INLINE Vec remove_bias(Vec x) const { return x - bias_; }

  /// For |x| < 2^51 the quotient errs by at most 1/2 + 1/8, so the result is at most 5p/8.
  NTTMUL_INLINE Vec mul(Vec x, Factor w) const {
    const Vec rounded = x * w.value;
    return fnma(nearest(x, w.companion), p_, rounded) + fms(x, w.value, rounded);
  }
  template <int Digits>
  NTTMUL_INLINE Vec weigh(const Vec* digits, const Factor* w) const {
    Vec sum = add_bias(digits[0]);
    NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) sum += mul(digits[j], w[j]);
    return sum;
  }

  NTTMUL_INLINE void butterfly(Vec& x, Vec& y, Factor w) const {
    const Vec product = near_product(y, w);
    y = x - product;
    x += product;
  }

  /// At most p/2 + 1, for |x| < 2^53.
  NTTMUL_INLINE Vec reduce(Vec x) const { return fnma(nearest(x, reciprocal_), p_, x); }
  NTTMUL_INLINE Vec reduce_biased(Vec x) const {
    return fnma(fma(x, reciprocal_, splat(integer_anchor)) - bias_anchor_, p_, x);
  }
  NTTMUL_INLINE Vec mul_one(Vec x) const { return reduce(x); }

  template <int Terms>
  NTTMUL_INLINE Vec dot(const Vec* x, const Factor* w) const {
    Vec near = mul(x[0], w[0]);
    if constexpr (Terms == 2) near = reduce(near + mul(x[1], w[1]));
    if constexpr (Terms > 2) {
      Sum sum = product(x[0], w[0].value);
      NTTMUL_UNROLL for (int i = 1; i < Terms; ++i) add_product(sum, x[i], w[i].value);
      near = reduce(remainder(sum.high - anchor, sum.high - anchor) + sum.low);
    }
    return near + (near < 0 ? p_ : Vec{});
  }

  /// Terms are at most 2p, and multipliers p/2 + 1.
  NTTMUL_INLINE Vec term(Vec x) const { return reduce(x); }
  NTTMUL_INLINE Vec term(Vec x, Factor w, bool negate) const {
    const Vec product = Base::round(near_product(x, w));
    return negate ? -product : product;
  }
  NTTMUL_INLINE Vec multiplier(Vec x) const { return reduce(x); }

  /// A sum is below 2^101, so `high` stays in the binade of the anchor, in steps of 2^50. `low`
  /// collects what each addition rounds off, at most 2^52 in all.
  struct Sum {
    Vec high;
    Vec low;
  };
  NTTMUL_INLINE static Sum product(Vec x, Vec y) { return split(x, y, splat(anchor)); }
  NTTMUL_INLINE static void add_product(Sum& sum, Vec x, Vec y) {
    const Sum next = split(x, y, sum.high);
    sum = {next.high, Base::in_order(sum.low + next.low)};
  }
  NTTMUL_INLINE Vec collapse(Sum sum) const {
    const Vec high = sum.high - anchor;
    return remainder(high, high + sum.low) + sum.low;
  }

  /// The value is reduced to within 2^47 of the middle of the 48 bits.
  template <bool Biased>
  NTTMUL_INLINE Ints pack(Vec x) const {
    return bits(reduce(x) + packed_zero);
  }
  template <bool Biased>
  NTTMUL_INLINE Vec unpack(Ints n) const {
    const Vec x = Base::template as<Vec>(Base::template blend<prime_bits>(n, bits(splat(0x1p52))));
    return x + (Biased ? bias_ - packed_zero : splat(-packed_zero));
  }

  /// From 2^52 to 2^53, a double's low bits are its integer value.
  NTTMUL_INLINE static Vec from_ints(Ints n) {
    return Base::template as<Vec>(n | bits(splat(0x1p52))) - 0x1p52;
  }
  NTTMUL_INLINE static Ints to_ints(Vec x) { return bits(x + 0x1p52) & low_bits(52); }

  /// A sum whose `high` is in steps of one. The rest has either sign.
  using Halves = Sum;
  using Scale = Vec;
  NTTMUL_INLINE static Halves whole(Vec x) { return {x + integer_anchor, Vec{}}; }
  NTTMUL_INLINE static Halves halves(Vec x, const Fraction& y) {
    return split(x, splat(y.value), splat(integer_anchor));
  }
  NTTMUL_INLINE static void add_halves(Halves& sum, Vec x, const Fraction& y) {
    add_product(sum, x, splat(y.value));
  }
  NTTMUL_INLINE static Scale scale(int bits) { return Base::broadcast(Word(1023 + bits) << 52); }
  NTTMUL_INLINE static Ints column(Halves below) { return bits(below.high) & low_bits(52); }
  NTTMUL_INLINE static Ints column(Halves below, Halves above, Scale scale) {
    return bits(fma(above.low, scale, below.high)) & low_bits(52);
  }

 private:
  static constexpr double anchor = 0x1.8p102;
  static constexpr double integer_anchor = 0x1.8p52;
  static constexpr double packed_zero = 0x1p52 + 0x1p47;

  NTTMUL_INLINE static Vec splat(double x) { return Base::broadcast(std::bit_cast<Word>(x)); }
  NTTMUL_INLINE static Ints bits(Vec x) { return Base::template as<Ints>(x); }

  /// The integer nearest to xy, for |xy| < 2^51.
  NTTMUL_INLINE static Vec nearest(Vec x, Vec y) {
    return fma(x, y, splat(integer_anchor)) - integer_anchor;
  }

  /// A biased x times a forward twiddle. The quotient q is xu, rounded, and x (w + p) - qp is
  /// (xu - q) p + xe. Each term is at most p. Their sum errs by less than 1/8, to be rounded off.
  NTTMUL_INLINE Vec near_product(Vec x, Factor w) const {
    return fma(fms(x, w.value, x * w.value), p_, x * w.companion);
  }

  /// xy + z exactly, if that lies in the binade of z.
  NTTMUL_INLINE static Sum split(Vec x, Vec y, Vec z) {
    const Vec high = fma(x, y, z);
    return {high, fma(x, y, z - high)};
  }

  /// x less a multiple of p near y.
  NTTMUL_INLINE Vec remainder(Vec x, Vec y) const {
    return fnma(Base::round(y * reciprocal_), p_, x);
  }

  Vec p_;
  Vec reciprocal_;
  Vec bias_;
  Vec bias_anchor_;  // integer_anchor + bias_ / p
};

}  // namespace nttmul::detail
