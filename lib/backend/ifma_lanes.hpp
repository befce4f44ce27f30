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
  static constexpr int leaves_together = 4;

  NTTMUL_INLINE explicit IfmaLanes(const Modulus& modulus)
      : p_(repeat(modulus.p)),
        minus_p_(repeat(-modulus.p)),
        unit_(repeat(modulus.unit)),
        inverse_(repeat(modulus.inverse)),
        radix_{repeat(modulus.radix.value), repeat(modulus.radix.companion)},
        steps_(madd_low(Vec{}, Vec{0, 1, 2, 3, 4, 5, 6, 7}, unit_)) {}

  /// Shoup's quotient: floor(value * 2^52 / p).
  static Constant encode(Word value, Word p) {
    return {value, static_cast<Word>((DoubleWord{value} << 52) / p)};
  }

  /// value * 2^52 minus its remainder is p times the quotient.
  NTTMUL_INLINE Vec companion(Vec value) const {
    return madd_low(Vec{}, Vec{} - dot<1>(&value, &radix_), inverse_);
  }

  NTTMUL_INLINE Vec lift(Vec x) const { return x + 8 * unit_; }
  NTTMUL_INLINE Vec lower(Vec x) const { return x - 8 * unit_; }

  /// In [-p, p): starting the sum at -p centres it for free.
  NTTMUL_INLINE Vec mul(Vec x, Factor w) const { return add_multiple(minus_p_, x, w); }

  /// The top four bits are a signed quotient, rounded away from zero.
  NTTMUL_INLINE Vec reduce(Vec x) const {
    return x - Base::look_up(x >> prime_bits, steps_ + unit_, steps_ - 8 * unit_);
  }
  NTTMUL_INLINE Vec reduce_lifted(Vec x) const { return remainder<7>(x); }
  NTTMUL_INLINE Vec mul_one(Vec x) const { return remainder<-1>(x); }

  /// The quotient is short by less than 2 for x[0] and 17/16 for each other term.
  template <int Terms>
  NTTMUL_INLINE Vec dot(const Vec* x, const Factor* w) const {
    Vec low{};
    Vec quotient{};
    NTTMUL_UNROLL for (int i = 0; i < Terms; ++i) {
      low = madd_low(low, x[i], w[i].value);
      quotient = madd_high(quotient, x[i], w[i].companion);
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
    const Vec product = add_multiple(Vec{}, x, w);
    return negate ? 2 * p_ - product : product;
  }

  struct Sum {
    Vec low;
    Vec high;
  };
  NTTMUL_INLINE Sum empty_sum() const { return {Vec{}, p_}; }
  NTTMUL_INLINE static void add_product(Sum& sum, Vec x, Vec y) {
    sum = {Base::in_order(madd_low(sum.low, x, y)), Base::in_order(madd_high(sum.high, x, y))};
  }

  /// Montgomery's reduction. The high halves add up to at most 8 * 2 * 12 / 16 units, and the p
  /// that they started from keeps the difference positive.
  NTTMUL_INLINE Vec collapse(Sum sum) const {
    const Vec quotient = madd_low(Vec{}, sum.low, inverse_);
    return remainder<-1>(sum.high + (sum.low >> 52) - madd_high(Vec{}, quotient, p_));
  }

  NTTMUL_INLINE static Vec from_ints(Ints n) { return n; }
  NTTMUL_INLINE static Ints to_ints(Vec x) { return x; }
  NTTMUL_INLINE static void add_halves(Ints& low, Ints& high, Vec x, Word y) {
    low = madd_low(low, x, repeat(y));
    high = madd_high(high, x, repeat(y));
  }
  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return Base::lanes_above(x, limit) != 0;
  }

  NTTMUL_INLINE static Ints gather(const Byte* block, const Layout& layout, int j, int /*part*/,
                                   int window) {
    return Base::permute_bytes(Base::load_ints(block + window),
                               Base::load_ints(block + window + block_bytes), layout.gather[j]);
  }

  template <int Digits>
  NTTMUL_INLINE static void scatter(Byte* block, const Ints (&words)[1][Digits],
                                    const Layout& layout) {
    NTTMUL_UNROLL for (int i = 0; i < Digits; ++i) {
      if (i == 2 && layout.bits <= 128) return;
      Ints bytes = Base::permute_bytes(words[0][0], words[0][1], layout.scatter[i]);
      if constexpr (Digits == 3) bytes = Base::merge_bytes(bytes, words[0][2], layout.scatter[i]);
      Base::store_ints(block + i * block_bytes, bytes);
    }
  }

 private:
  /// start + (x * w modulo p, in [0, 2p)), for any x.
  NTTMUL_INLINE Vec add_multiple(Vec start, Vec x, Factor w) const {
    const Vec low = Base::in_order(madd_low(start, x, w.value));
    return madd_low(low, madd_high(Vec{}, x, w.companion), minus_p_);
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
  Vec inverse_;
  Factor radix_;
  Vec steps_;  // 0 to 7 units
};

}  // namespace nttmul::detail
