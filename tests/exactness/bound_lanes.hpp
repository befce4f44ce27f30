// A lane type whose registers hold bounds instead of values. No kernel branches on a residue, so
// one run over these stands for all operands, all roots and all primes.
#pragma once

#include <algorithm>

#include "exactness/bounds.hpp"
#include "kernel/kernels.hpp"

namespace nttmul::test {

/// One bound covers all the lanes of a register. The parameters choose only the kernels' schedule.
template <int Width, int Registers, int LeavesTogether>
struct BoundLanes {
  using Vec = Bound;
  using Ints = Interval;
  struct Factor {
    Vec value;
    Vec companion;
  };
  struct Sum {
    int products;
  };

  static constexpr int width = Width;
  static constexpr int registers = Registers;
  static constexpr int leaves_together = LeavesTogether;
  static constexpr int radix_bits = 0;
  static constexpr bool uses_floating_point = false;
  static constexpr bool can_stream = false;

  explicit BoundLanes(const detail::Modulus& /*modulus*/) {}

  static detail::Constant encode(Word value, Word p) {
    if (value >= p) fault("a constant is not reduced");
    return {to_word(contract::residue), to_word(contract::companion)};
  }

  // ---- Moves ----

  static Vec broadcast(Word word) { return to_bound(word); }
  static Vec load(const Word* from) {
    Vec x = to_bound(from[0]);
    for (int i = 1; i < width; ++i) {
      if (from[i] != from[0]) x = hull(x, to_bound(from[i]));
    }
    return x;
  }
  static void store(Word* to, Vec x) {
    const Word word = to_word(x);
    for (int i = 0; i < width; ++i) to[i] = word;
  }
  static void prefetch(const void* /*base*/, std::size_t /*bytes*/) {}

  template <class V>
  static V in_order(V x) {
    return x;
  }
  template <int N, class V>
  static V window(V low, V high) {
    return N == 0 ? low : hull(low, high);
  }

  // ---- Residues ----

  static Vec lift(Vec x) { return convert(x, contract::any_plain, Form::lifted, "lift"); }
  static Vec lower(Vec x) { return convert(x, contract::any_lifted, Form::plain, "lower"); }
  static Vec reduce(Vec x) { return apply_reduction(contract::reduce, x); }
  static Vec reduce_lifted(Vec x) { return apply_reduction(contract::reduce_lifted, x); }
  static Vec mul_one(Vec x) { return apply_reduction(contract::mul_one, x); }

  static Vec mul(Vec x, Factor w) {
    expect_constant(w);
    return apply(x.form == Form::digit ? contract::mul_digit : contract::mul, x);
  }

  template <int Terms>
  static Vec dot(const Vec* x, const Factor* w) {
    static_assert(Terms <= contract::max_dot_terms);
    std::for_each(w, w + Terms, expect_constant);
    for (int i = 1; i < Terms; ++i) expect(x[i], contract::residue, "dot");
    return Terms == 1 && x[0] == contract::residue ? contract::dot.to : apply(contract::dot, x[0]);
  }

  static Vec companion(Vec x) {
    expect(x, contract::residue, "companion");
    return contract::companion;
  }

  static Vec term(Vec x) { return apply(contract::make_term, x); }
  static Vec term(Vec x, Factor w, bool /*negate*/) {
    expect_constant(w);
    return term(x);
  }
  static Sum empty_sum() { return {0}; }
  static void add_product(Sum& sum, Vec x, Vec y) {
    expect(x, contract::term, "add_product");
    expect(y, contract::sum.from, "add_product");
    ++sum.products;
  }
  static Vec collapse(Sum sum) {
    if (sum.products > contract::max_products) fault("a sum has too many products");
    return contract::sum.to;
  }

  // ---- Words ----

  static Ints repeat(Word word) { return {word, word}; }
  static Ints min(Ints x, Ints y) { return {std::min(x.low, y.low), std::min(x.high, y.high)}; }

  /// In memory, an interval is the hull of a register's words.
  static Ints load_ints(const Word* from) {
    return {*std::min_element(from, from + width), *std::max_element(from, from + width)};
  }
  static void store_ints(Word* to, Ints x) {
    static_assert(width > 1);
    std::fill_n(to, width, x.high);
    to[0] = x.low;
  }

  static Vec from_ints(Ints n) {
    if (n.high >> detail::max_digit_bits != 0) fault("from_ints has more than a digit");
    return contract::digit;
  }
  static Ints to_ints(Vec x) {
    expect(x, contract::residue, "to_ints");
    return {0, detail::low_bits(detail::prime_bits)};
  }

  static void add_halves(Ints& low, Ints& high, Vec x, Word word) {
    if (word >> contract::half_bits != 0) fault("add_halves has too wide a word");
    const auto largest = detail::DoubleWord{to_ints(x).high} * word;
    low = low + Ints{0, detail::low_bits(contract::half_bits)};
    high = high + Ints{0, static_cast<Word>(largest >> contract::half_bits)};
  }

  /// "No" covers both answers: the other way only carries, which leaves every digit in its mask.
  static bool any_above(Ints x, Ints limit) {
    if ((x.high | limit.high) >> 63 != 0) fault("any_above has a word with its top bit set");
    return false;
  }

  static Ints gather(const detail::Byte* /*block*/, const detail::Layout& /*layout*/, int /*j*/,
                     int /*part*/, int /*window*/) {
    return any_word;
  }
  template <class Words>
  static void scatter(detail::Byte* /*block*/, const Words& /*words*/,
                      const detail::Layout& /*layout*/) {}

 private:
  static void expect_constant(Factor w) {
    expect(w.value, contract::residue, "a factor");
    expect(w.companion, contract::companion, "a factor");
  }
};

}  // namespace nttmul::test
