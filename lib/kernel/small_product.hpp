// Products too small for a transform: the schoolbook, under at most one step of Karatsuba's method.
#pragma once

#include "kernel/schoolbook.hpp"

namespace nttmul::detail {

template <class Isa>
class SmallProduct {
  using Vec = typename Isa::Ints;
  using Number = typename Schoolbook<Isa>::Number;
  static constexpr std::size_t long_vectors = vectors_in(schoolbook_max_long);
  static constexpr std::size_t short_vectors = vectors_in(schoolbook_max_short);

  /// A column is below 2^62 in size: in Karatsuba's step, a signed sum of columns of half the
  /// length.
  static_assert(2 * (digits_in(schoolbook_max_short) + 18) < 1 << 10);

 public:
  NTTMUL_KERNEL static void multiply(Word* r, const Word* a, std::size_t an, const Word* b,
                                     std::size_t bn) {
    Vec x[long_vectors + 2];
    Vec y[short_vectors];
    Vec columns[long_vectors + short_vectors + 2];
    const bool square = a == b && an == bn;
    x[0] = x[vectors_in(an) + 1] = Vec{};
    Digits<Isa>::unpack(x + 1, a, an);
    if (!square) Digits<Isa>::unpack(y, b, bn);
    const Number u{x + 1, digits_in(an)};
    const Number v{square ? x + 1 : y, digits_in(bn)};
    if (bn >= (square ? karatsuba_square_limbs : karatsuba_limbs) && 4 * bn >= 3 * an &&
        an <= schoolbook_max_short) {
      karatsuba(columns, u, v);
    } else {
      Schoolbook<Isa>::multiply(columns, u, v);
    }
    Digits<Isa>::pack(r, columns, an + bn);
  }

 private:
  /// The low part of a number, its high part, and their sum, with zeros between them.
  struct Halves {
    NTTMUL_INLINE Halves(Number whole, std::size_t half)
        : low{vectors + 1, 8 * half},
          high{vectors + half + 2, whole.count - 8 * half},
          sum{vectors + 2 * half + 3, 8 * half + 1} {
      Vec* const lows = vectors + 1;
      Vec* const highs = lows + half + 1;
      Vec* const sums = highs + half + 1;
      typename Digits<Isa>::Carrier carry;
      for (std::size_t i = 0; i < half; ++i) {
        lows[i] = whole.vectors[i] & Digits<Isa>::mask;
        highs[i] = half + i < whole.size() ? whole.vectors[half + i] & Digits<Isa>::mask : Vec{};
        sums[i] = carry(lows[i] + highs[i]);
      }
      sums[half] = carry(Vec{});
      lows[-1] = lows[half] = highs[half] = sums[half + 1] = Vec{};
    }

    Vec vectors[3 * ceil_div(short_vectors, 2) + 5];
    Number low;
    Number high;
    Number sum;
  };

  /// Needs b longer than half of a.
  NTTMUL_KERNEL static void karatsuba(Vec* columns, Number a, Number b) {
    const std::size_t half = ceil_div(a.size(), 2);
    const Halves x(a, half);
    const Halves other(b, a.vectors == b.vectors ? 0 : half);
    const Halves& y = a.vectors == b.vectors ? x : other;
    Vec middle[short_vectors + 4];
    Schoolbook<Isa>::multiply(columns, x.low, y.low);
    Schoolbook<Isa>::multiply(columns + 2 * half, x.high, y.high);
    Schoolbook<Isa>::multiply(middle, x.sum, y.sum);
    const std::size_t size = a.size() + b.size();
    for (std::size_t i = 0; i < 2 * half; ++i) {
      middle[i] -= columns[i] + (2 * half + i < size ? columns[2 * half + i] : Vec{});
    }
    // Each column borrows 2^62 from the next, which keeps them all positive.
    constexpr Word loan = Word{1} << 62;
    Vec repaid = Digits<Isa>::lane_numbers() == 0 ? Vec{} : Vec{} + (loan >> 52);
    for (std::size_t i = 0; half + i < size; ++i) {
      columns[half + i] += (i <= 2 * half ? middle[i] : Vec{}) + loan - repaid;
      repaid = Vec{} + (loan >> 52);
    }
  }
};

}  // namespace nttmul::detail
