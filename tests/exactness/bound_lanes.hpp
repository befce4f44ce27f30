// A lane type whose registers hold bounds instead of values. No kernel branches on a residue, so
// one run over these stands for all operands, all roots and all primes.
#pragma once

#include "exactness/bounds.hpp"
#include "exactness/intervals.hpp"

namespace nttmul::test {

/// It has the constants of the lane type Real, so the kernels take the same course over both.
template <class Real>
struct BoundLanes : BoundField, IntervalLanes {
  static constexpr int width = Real::width;
  static constexpr int registers = Real::registers;
  static constexpr int pass_levels = Real::pass_levels;
  static constexpr int leaves_together = Real::leaves_together;
  static constexpr int radix_bits = Real::radix_bits;
  static constexpr bool can_stream = Real::can_stream;
  static constexpr bool moves_pairs = Real::moves_pairs;
  static constexpr bool biased_multipliers = Real::biased_multipliers;
  static constexpr detail::Growth growth = Real::growth;
  static constexpr Word column_bias = Real::column_bias;
  static constexpr bool uses_floating_point = false;

  explicit BoundLanes(const detail::Modulus& /*modulus*/) {}

  // ---- Moves ----

  static Vec load(const Word* from) { return load_lanes(width, from); }
  static void store(Word* to, Vec x) { store_lanes(width, to, x); }
  static void stream(Word* to, Vec x) { store(to, x); }
  static void fence() {}
  static void prefetch(const void* /*base*/, std::size_t /*bytes*/) {}
  static void keep_in_memory(const void* /*array*/) {}

  template <class V>
  static V in_order(V x) {
    return x;
  }
  template <int N>
  static Vec window(Vec low, Vec high) {
    return N == 0 ? low : N == width ? high : hull(low, high);
  }
  template <int N>
  static Ints window(const Ints& low, const Ints& high) {
    return window_from(N, low, high);
  }

  // ---- Residues ----

  template <Direction D>
  static Factor twiddle(Vec x) {
    return twiddle_for(D, x);
  }
  template <Direction D>
  static Vec value_of(Factor w) {
    return value_for(D, w);
  }
  template <int Digits>
  static Vec weigh(const Vec* digits, const Factor* w) {
    return weigh_digits(Digits, digits, w);
  }
  template <int Terms>
  static Vec dot(const Vec* x, const Factor* w) {
    return dot_terms(Terms, x, w);
  }

  template <bool Biased>
  static Ints pack(Vec x) {
    expect(x, Biased ? audited_contract().any_biased : Contract::any_plain, "pack");
    return {width, any_word};
  }
  template <bool Biased>
  static Vec unpack(const Ints& /*words*/) {
    return (Biased ? biased : plain)(audited_contract().unpacked);
  }

  // ---- Words ----

  static Ints repeat(Word word) { return {width, {word, word}}; }
  static Ints load_ints(const Word* from) { return Ints::load(width, from); }

  template <int Bits>
  static Ints blend(const Ints& /*low*/, const Ints& /*high*/) {
    return {width, any_word};
  }

  static Vec from_ints(const Ints& n) {
    for (int i = 0; i < width; ++i) {
      if (n.lanes[i].high >> detail::max_digit_bits != 0) fault("from_ints has more than a digit");
    }
    return Contract::digit;
  }
  static Ints to_ints(Vec x) {
    expect(x, Contract::residue, "to_ints");
    return {width, {0, detail::low_bits(detail::prime_bits)}};
  }

  using Scale = int;
  static Scale scale(int bits) { return bits; }
  static Ints column(Halves /*below*/) {
    const Contract& contract = audited_contract();
    return {width, {column_bias - contract.column_below, column_bias + contract.column_above}};
  }
  static Ints column(Halves below, Halves above, Scale bits) {
    expect_scale(above, bits);
    return column(below);
  }

  template <int Digits>
  struct Places {
    Places(const detail::Layout& /*layout*/, int /*part*/) {}
  };
  template <int Digits>
  static void gather(Ints* words, const detail::Byte* /*block*/, const Places<Digits>& /*places*/) {
    for (int j = 0; j < Digits; ++j) words[j] = {width, any_word};
  }
  template <int Digits>
  static void scatter(detail::Byte* /*block*/, const Ints* /*words*/,
                      const Places<Digits>& /*places*/) {}
};

}  // namespace nttmul::test
