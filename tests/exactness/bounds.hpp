// Arithmetic on worst cases of residues. One bound covers all the lanes of a register, and each
// operation checks its operands against the audited contract.
#pragma once

#include "exactness/audit.hpp"
#include "kernel/kernels.hpp"

namespace nttmul::test {

/// A fault unless every value of x is one of `limit`.
void expect(Bound x, Bound limit, const char* where);

Bound operator+(Bound x, Bound y);
Bound operator-(Bound x, Bound y);

/// In memory. The word 0 is the plain value 0, as on every back end.
Word to_word(Bound x);
Bound to_bound(Word word);

/// The operations of kernel/lanes.hpp on these, with arguments for their template parameters.
struct BoundField {
  using Direction = detail::Direction;
  using Vec = Bound;
  struct Factor {
    Vec value;
    Vec companion;
  };
  struct Sum {
    int products;
  };
  struct Halves {
    int products;
    Word numerators;  ///< the bits that any of its fractions has
  };

  static Vec hull(Vec x, Vec y);
  static Vec load_lanes(int width, const Word* from);
  static void store_lanes(int width, Word* to, Vec x);
  static Vec broadcast(Word word) { return to_bound(word); }

  static Vec add_bias(Vec x);
  static Vec remove_bias(Vec x);
  static Vec reduce(Vec x);
  static Vec reduce_biased(Vec x);
  static Vec mul_one(Vec x);

  static detail::Constant encode(Word value, Word p);
  static Factor factor(Vec x);
  static Factor twiddle_for(Direction direction, Vec x);
  static Vec value_for(Direction direction, Factor w);

  static void butterfly(Vec& x, Vec& y, Factor w);
  static Vec mul(Vec x, Factor w);
  static Vec weigh_digits(int count, const Vec* digits, const Factor* w);
  static Vec dot_terms(int count, const Vec* x, const Factor* w);

  static Vec term(Vec x);
  static Vec term(Vec x, Factor w, bool negate);
  static Vec multiplier(Vec x);
  static Sum product(Vec x, Vec y);
  static void add_product(Sum& sum, Vec x, Vec y);
  static Vec collapse(Sum sum);

  static Halves whole(Vec x);
  static Halves halves(Vec x, const detail::Fraction& y);
  static void add_halves(Halves& sum, Vec x, const detail::Fraction& y);

  /// The rest of a sum, times 2^bits, must be an integer. With no bits it is part of an estimate.
  static void expect_scale(const Halves& sum, int bits);
};

}  // namespace nttmul::test
