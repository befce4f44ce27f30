// Arithmetic modulo p in signed 64-bit integers, one residue at a time, by Montgomery's reduction.
#pragma once

#include "backend/vectors.hpp"

namespace nttmul::detail {

struct Scalars {
  static constexpr int width = 1;
  using Ints = Word;
  using Vec = std::int64_t;
  using Sum = __int128_t;
  static constexpr int registers = 8;  // beside those for addresses

  template <class V>
  static V in_order(V x) {
    return x;
  }
};

/// A constant is kept times 2^64, and its companion is that divided by p modulo 2^64.
/// Isa has the signed integers Vec, of one word, and Sum, of two.
template <class Isa>
class MontgomeryLanes : public Vectors<Isa> {
  using Base = Vectors<Isa>;

 public:
  using typename Base::Factor;
  using typename Base::Ints;
  using typename Base::Sum;
  using typename Base::Vec;

  static constexpr int radix_bits = 64;
  static constexpr bool uses_floating_point = false;
  static constexpr bool can_stream = false;
  static constexpr Growth growth = integer_growth;
  static constexpr int pass_levels = 3;
  static constexpr int leaves_together = 1;
  static constexpr bool biased_multipliers = true;
  static constexpr Word column_bias = 0;

  explicit MontgomeryLanes(const Modulus& modulus)
      : p_(static_cast<Vec>(modulus.p)),
        unit_(static_cast<Vec>(modulus.unit)),
        inverse_(static_cast<Vec>(modulus.inverse)) {}

  static Constant encode(Word value, Word p) {
    const auto scaled = static_cast<Word>((DoubleWord{value} << 64) % p);
    return {scaled, scaled * inverse_mod_word(p)};
  }
  [[nodiscard]] Factor factor(Vec value) const { return {value, low(Sum{value} * inverse_)}; }
  template <Direction>
  [[nodiscard]] Factor twiddle(Vec value) const {
    return factor(value);
  }
  template <Direction>
  [[nodiscard]] static Vec value_of(Factor twiddle) {
    return twiddle.value;
  }

  [[nodiscard]] static Vec add_bias(Vec x) { return x; }
  [[nodiscard]] static Vec remove_bias(Vec x) { return x; }

  /// At most p/2 + p/2^13 + 1, for |x| <= 2^51.
  [[nodiscard]] Vec mul(Vec x, Factor w) const {
    return high(Sum{x} * w.value) - high(Sum{low(Sum{x} * w.companion)} * p_);
  }
  void butterfly(Vec& x, Vec& y, Factor w) const {
    const Vec product = mul(y, w);
    y = x - product;
    x += product;
  }
  template <int Digits>
  [[nodiscard]] Vec weigh(const Vec* digits, const Factor* w) const {
    Vec sum = add_bias(digits[0]);
    NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) sum += mul(digits[j], w[j]);
    return sum;
  }

  /// At most 2^47 + 8 (2^48 - unit).
  [[nodiscard]] Vec reduce(Vec x) const {
    return x - ((x + (Vec{1} << (prime_bits - 1))) >> prime_bits) * unit_;
  }
  [[nodiscard]] Vec reduce_biased(Vec x) const { return reduce(x); }
  [[nodiscard]] Vec mul_one(Vec x) const { return reduce(x); }

  template <int Terms>
  [[nodiscard]] Vec dot(const Vec* x, const Factor* w) const {
    Sum sum = 0;
    NTTMUL_UNROLL for (int i = 0; i < Terms; ++i) add_product(sum, x[i], w[i].value);
    return positive(collapse(sum), p_);
  }

  [[nodiscard]] static Vec term(Vec x) { return x; }
  [[nodiscard]] Vec term(Vec x, Factor w, bool negate) const { return mul(negate ? -x : x, w); }
  [[nodiscard]] static Vec multiplier(Vec x) { return x; }

  [[nodiscard]] static Sum product(Vec x, Vec y) { return Sum{x} * y; }
  static void add_product(Sum& sum, Vec x, Vec y) { sum += Sum{x} * y; }

  /// At most p/2 + |sum| / 2^64 + 1.
  [[nodiscard]] Vec collapse(Sum sum) const {
    return high(sum) - high(Sum{low(Sum{low(sum)} * inverse_)} * p_);
  }

  template <bool Biased>
  [[nodiscard]] Ints pack(Vec x) const {
    return to_ints(positive(reduce(x), unit_));
  }
  template <bool Biased>
  [[nodiscard]] static Vec unpack(Ints n) {
    return from_ints(n & low_bits(prime_bits));
  }

  static Vec from_ints(Ints n) { return static_cast<Vec>(n); }
  static Ints to_ints(Vec x) { return static_cast<Ints>(x); }

  /// The sum times 2^52.
  using Halves = Sum;
  using Scale = int;
  static Halves whole(Vec x) { return Sum{x} << 52; }
  static Halves halves(Vec x, const Fraction& y) {
    return product(x, static_cast<Vec>(y.numerator));
  }
  static void add_halves(Halves& sum, Vec x, const Fraction& y) { sum += halves(x, y); }
  static Scale scale(int bits) { return 52 - bits; }
  static Ints column(Halves below) { return static_cast<Ints>(below >> 52); }
  static Ints column(Halves below, Halves above, Scale scale) {
    return column(below) + ((static_cast<Ints>(above) & low_bits(52)) >> scale);
  }

  static bool any_above(Ints x, Ints limit) { return x > limit; }

 private:
  static Vec positive(Vec x, Vec step) { return x + (step & (x >> 63)); }
  static Vec low(Sum x) { return static_cast<Vec>(x); }
  static Vec high(Sum x) { return static_cast<Vec>(x >> 64); }

  Vec p_;
  Vec unit_;
  Vec inverse_;
};

}  // namespace nttmul::detail
