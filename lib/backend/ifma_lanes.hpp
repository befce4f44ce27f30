// Arithmetic modulo p with a 52-bit unsigned multiplier.
//
// A lane holds its value modulo 2^52. The multiplier ignores the top 12 bits, so they are never
// masked. Lifting adds 8 units, which puts every value in [0, 2^52).
#pragma once

#include "backend/vectors.hpp"

namespace nttmul::detail {

/// Isa is eight lanes with madd_low and madd_high, look_up, and the byte permutations.
template <class Isa>
class IfmaLanes : public Vectors<Isa> {
  using Base = Vectors<Isa>;

 public:
  using Base::madd_high;
  using Base::madd_low;
  using Base::repeat;
  using typename Base::Factor;
  using typename Base::Ints;
  using typename Base::Vec;

  static constexpr int radix_bits = 52;
  static constexpr bool uses_floating_point = false;
  static constexpr Growth growth = integer_growth;
  static constexpr int pass_levels = 3;
  static constexpr int leaves_together = 4;
  static constexpr bool biased_multipliers = true;
  static constexpr Word column_bias = 0;

  NTTMUL_INLINE explicit IfmaLanes(const Modulus& modulus)
      : p_(repeat(modulus.p)),
        minus_p_(repeat(-modulus.p)),
        unit_(repeat(modulus.unit)),
        minus_unit_(repeat(-modulus.unit)),
        per_unit_(repeat(modulus.per_unit)),
        inverse_(repeat(modulus.inverse)),
        radix_{repeat(modulus.radix.value), repeat(modulus.radix.companion)},
        steps_(madd_low(Vec{}, Vec{0, 1, 2, 3, 4, 5, 6, 7}, unit_)) {}

  /// Shoup's quotient: floor(value * 2^52 / p).
  static Constant encode(Word value, Word p) {
    return {value, static_cast<Word>((DoubleWord{value} << 52) / p)};
  }

  /// value * 2^52 minus its remainder is p times the quotient.
  NTTMUL_INLINE Factor factor(Vec value) const {
    return {value, madd_low(Vec{}, Vec{} - dot<1>(&value, &radix_), inverse_)};
  }

  /// The quotient is rounded up, which centres a product. A product's quotient is added to the
  /// register of its operand x, for want of an instruction that does not add; the extra xp that is
  /// then taken away is in the value.
  template <Direction>
  NTTMUL_INLINE Factor twiddle(Vec value) const {
    return {value + p_, factor(value).companion + 1};
  }
  template <Direction>
  NTTMUL_INLINE static Vec value_of(Factor twiddle) {
    return twiddle.value;
  }

  NTTMUL_INLINE Vec add_bias(Vec x) const { return x + 8 * unit_; }
  NTTMUL_INLINE Vec remove_bias(Vec x) const { return x - 8 * unit_; }

  NTTMUL_INLINE void butterfly(Vec& x, Vec& y, Factor w) const {
    const Vec twice = Base::in_order(x + x);
    x = add_twiddled(x, y, w);
    y = twice - x;
  }
  NTTMUL_INLINE Vec mul(Vec x, Factor w) const { return add_twiddled(Vec{}, add_bias(x), w); }

  /// Each product is from 0 to 65p/64.
  template <int Digits>
  NTTMUL_INLINE Vec weigh(const Vec* digits, const Factor* w) const {
    Vec sum = digits[0] + (8 * unit_ - (Digits - 1) * p_);
    NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) {
      sum = madd_low(sum, digits[j], w[j].value);
      sum = madd_low(sum, madd_high(Vec{}, digits[j], w[j].companion), minus_p_);
    }
    return sum;
  }

  /// The top four bits are a signed quotient, rounded away from zero.
  NTTMUL_INLINE Vec reduce(Vec x) const {
    return x - Base::look_up(x >> prime_bits, steps_ + unit_, steps_ - 8 * unit_);
  }
  NTTMUL_INLINE Vec reduce_biased(Vec x) const { return remainder<7>(x); }
  NTTMUL_INLINE Vec mul_one(Vec x) const { return remainder<-1>(x); }

  /// The quotient is short by less than 2 for x[0] and 17/16 for each other term.
  template <int Terms>
  NTTMUL_INLINE Vec dot(const Vec* x, const Factor* w) const {
    Vec low{};
    Vec quotient{};
    NTTMUL_UNROLL for (int i = 0; i < Terms; ++i) {
      const Vec term = i == 0 ? add_bias(x[0]) : x[i];
      low = madd_low(low, term, w[i].value);
      quotient = madd_high(quotient, term, w[i].companion);
    }
    Vec sum = madd_low(low, quotient, minus_p_) & low_bits(52);
    static_assert(Terms <= 6);
    if constexpr (Terms > 2) sum = Base::min(sum, sum - 4 * p_);
    if constexpr (Terms > 1) sum = Base::min(sum, sum - 2 * p_);
    return Base::min(sum, sum - p_);
  }

  /// Terms are in [0, 2] units.
  NTTMUL_INLINE Vec term(Vec x) const { return remainder<0>(x); }
  NTTMUL_INLINE Vec term(Vec x, Factor w, bool negate) const {
    const Vec product = add_twiddled(p_, x, w);
    return negate ? 2 * p_ - product : product;
  }

  NTTMUL_INLINE static Vec multiplier(Vec x) { return x; }

  struct Sum {
    Vec low;
    Vec high;
  };
  NTTMUL_INLINE Sum product(Vec x, Vec y) const {
    Sum sum{Vec{}, p_};
    add_product(sum, x, y);
    return sum;
  }
  NTTMUL_INLINE static void add_product(Sum& sum, Vec x, Vec y) {
    sum = {Base::in_order(madd_low(sum.low, x, y)), Base::in_order(madd_high(sum.high, x, y))};
  }

  /// Montgomery's reduction. The high halves add up to at most 8 * 2 * 12 / 16 units, and the p
  /// that they started from keeps the difference positive.
  NTTMUL_INLINE Vec collapse(Sum sum) const {
    const Vec quotient = madd_low(Vec{}, sum.low, inverse_);
    return remainder<-1>(sum.high + (sum.low >> 52) - madd_high(Vec{}, quotient, p_));
  }

  /// The quotient by the unit is short only when that leaves less than the unit plus 8. So an
  /// unpacked value may be a little more than one unit.
  template <bool Biased>
  NTTMUL_INLINE Ints pack(Vec x) const {
    const Vec positive = Biased ? x : add_bias(x);
    return madd_low(positive, madd_high(Vec{}, positive, per_unit_) >> 47, minus_unit_);
  }
  template <bool Biased>
  NTTMUL_INLINE Vec unpack(Ints n) const {
    const Vec x = n & low_bits(prime_bits);
    return Biased ? add_bias(x) : x;
  }

  NTTMUL_INLINE static Vec from_ints(Ints n) { return n; }
  NTTMUL_INLINE static Ints to_ints(Vec x) { return x; }

  /// The rest is `low` over 2^52.
  using Halves = Sum;
  using Scale = Ints;
  NTTMUL_INLINE static Halves whole(Vec x) { return {Vec{}, x}; }
  NTTMUL_INLINE static Halves halves(Vec x, const Fraction& y) {
    Halves sum{};
    add_halves(sum, x, y);
    return sum;
  }
  NTTMUL_INLINE static void add_halves(Halves& sum, Vec x, const Fraction& y) {
    sum = {madd_low(sum.low, x, repeat(y.numerator)), madd_high(sum.high, x, repeat(y.numerator))};
  }
  NTTMUL_INLINE static Scale scale(int bits) { return repeat(52 - bits); }
  NTTMUL_INLINE static Ints column(Halves below) { return below.high; }
  NTTMUL_INLINE static Ints column(Halves below, Halves above, Scale scale) {
    return below.high + (above.low >> scale);
  }

  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return Base::lanes_above(x, limit) != 0;
  }

  static constexpr bool moves_pairs = false;

  template <int Digits>
  struct Places {
    NTTMUL_INLINE Places(const Layout& layout, int /*part*/) : layout(layout) {}
    const Layout& layout;
  };

  template <int Digits>
  NTTMUL_INLINE static void gather(Ints* words, const Byte* block, const Places<Digits>& places) {
    NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
      const Byte* const from = j < 2 ? block : block + places.layout.window[j];
      words[j] = Base::permute_bytes(Base::load_ints(from), Base::load_ints(from + block_bytes),
                                     places.layout.gather[j]);
    }
  }

  template <int Digits>
  NTTMUL_INLINE static void scatter(Byte* block, const Ints* words, const Places<Digits>& places) {
    const Layout& layout = places.layout;
    NTTMUL_UNROLL for (int i = 0; i < Digits; ++i) {
      if (i == 2 && layout.bits <= 128) return;
      Ints bytes = Base::permute_bytes(words[0], words[1], layout.scatter[i]);
      if constexpr (Digits == 3) bytes = Base::merge_bytes(bytes, words[2], layout.scatter[i]);
      Base::store_ints(block + i * block_bytes, bytes);
    }
  }

 private:
  /// start + (x * w modulo p, in (-p, p)), for any x.
  NTTMUL_INLINE Vec add_twiddled(Vec start, Vec x, Factor w) const {
    const Vec low = Base::in_order(madd_low(start, x, w.value));
    return madd_low(low, madd_high(x, x, w.companion), minus_p_);
  }

  /// Any unsigned x -> [Offset, Offset + 2) units, by the quotient that its top four bits give.
  template <int Offset>
  NTTMUL_INLINE Vec remainder(Vec x) const {
    const Vec first = steps_ - static_cast<Word>(Offset) * unit_;
    return x - Base::look_up(x >> prime_bits, first, first + 8 * unit_);
  }

  Vec p_;
  Vec minus_p_;
  Vec unit_;
  Vec minus_unit_;
  Vec per_unit_;
  Vec inverse_;
  Factor radix_;
  Vec steps_;  // 0 to 7 units
};

}  // namespace nttmul::detail
