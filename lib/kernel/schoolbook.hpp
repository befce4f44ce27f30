// The schoolbook product of digits in base 2^52, as columns that are not yet carried.
//
// Digit 8t + s of b multiplies a moved up s lanes, and adds into the columns from vector t on. A
// column is the sum of two numbers below 2^52 for each digit of b.
#pragma once

#include "kernel/digits.hpp"

namespace nttmul::detail {

template <class Isa>
class Schoolbook {
  using Vec = typename Isa::Ints;
  static constexpr int max_strip = 10;  // vectors of a whose sums fit in registers

 public:
  /// `count` digits, padded with zeros to whole vectors.
  struct Number {
    const Vec* vectors;
    std::size_t count;

    [[nodiscard]] std::size_t size() const { return ceil_div(count, 8); }
  };

  /// Writes a.size() + b.size() + 1 vectors. Needs a vector of zeros on either side of a.
  NTTMUL_INLINE static void multiply(Vec* columns, Number a, Number b) {
    const bool square = a.vectors == b.vectors;
    for (std::size_t v = 0; v <= a.size() + b.size(); ++v) Isa::clear(columns[v]);

    // Strips of nearly equal length, since a short one waits on the multiplier's latency.
    const std::size_t windows = ceil_div(a.count + 7, 8);
    for (std::size_t first = 0, strips = ceil_div(windows, max_strip); strips != 0; --strips) {
      const std::size_t length = strips == 1 ? windows - first : (windows - first) / strips;
      const std::size_t idle_shifts = strips == 1 ? 8 * windows - 7 - a.count : 0;
      strip_kernels[square][length - 1](columns + first, words(a.vectors + first), first,
                                        words(b.vectors), b.count, idle_shifts);
      first += length;
    }
    if (square) add_diagonal(columns, a.vectors, a.size());
  }

 private:
  NTTMUL_INLINE static const Word* words(const Vec* x) { return reinterpret_cast<const Word*>(x); }

  /// columns += (a's vectors from `first`) * b. For a square, only the products of a digit with a
  /// lower one: digits 8t + s meet nothing below window t, and part of windows t and t + 1. The
  /// first `idle_shifts` values of s move nothing into the last window.
  template <int Length, bool Square>
  NTTMUL_KERNEL static void add_strip(Vec* columns, const Word* a, std::size_t first, const Word* b,
                                      std::size_t digits, std::size_t idle_shifts) {
    Vec low[Length] = {};
    Vec high[Length] = {};
    Vec high_below = {};

    // Adds the next eight digits of b, whose own vector is window Diagonal of the strip.
    const auto add_digits = [&]<int Diagonal>() NTTMUL_INLINE_LAMBDA {
      const std::size_t count = std::min<std::size_t>(8, digits);
      NTTMUL_NO_UNROLL for (std::size_t s = 0; s < count; ++s) {
        const Vec digit = Isa::broadcast(b[s]);
        NTTMUL_UNROLL for (int u = std::max(Diagonal, 0); u < Length; ++u) {
          if (u == Length - 1 && s < idle_shifts) break;
          Vec window = Isa::in_order(Isa::load(a + 8 * u - s));
          if (u <= Diagonal + 1)
            window = Digits<Isa>::lane_numbers() + 8 * (u - Diagonal) > 2 * s ? window : 0;
          low[u] = Isa::madd_low(low[u], window, digit);
          high[u] = Isa::madd_high(high[u], window, digit);
        }
      }
      b += count;
      digits -= count;
    };
    const auto retire = [&]() NTTMUL_INLINE_LAMBDA {
      *columns++ += low[0] + Isa::template window<7>(high_below, high[0]);
      high_below = high[0];
      NTTMUL_UNROLL for (int u = 0; u < Length; ++u) {
        low[u] = u + 1 < Length ? low[u + 1] : Vec{};
        high[u] = u + 1 < Length ? high[u + 1] : Vec{};
      }
    };

    const std::size_t whole = Square ? std::max<std::size_t>(first, 1) - 1 : ceil_div(digits, 8);
    NTTMUL_NO_UNROLL for (std::size_t t = 0; t < whole; ++t) {
      add_digits.template operator()<-2>();
      retire();
    }
    if constexpr (Square) {
      unroll<Length + 1>([&](auto u) NTTMUL_INLINE_LAMBDA {
        if (digits == 0 || (u == 0 && first == 0)) return;
        add_digits.template operator()<u - 1>();
        retire();
      });
    }
    NTTMUL_UNROLL for (int u = 0; u < Length; ++u) retire();
  }

  template <bool Square, int... I>
  static constexpr auto strips_of(std::integer_sequence<int, I...> /*lengths*/) {
    return std::array{add_strip<I + 1, Square>...};
  }
  static constexpr std::array strip_kernels{
      strips_of<false>(std::make_integer_sequence<int, max_strip>{}),
      strips_of<true>(std::make_integer_sequence<int, max_strip>{})};

  /// columns = 2 * columns + the squares of the digits.
  NTTMUL_INLINE static void add_diagonal(Vec* columns, const Vec* a, std::size_t vectors) {
    for (std::size_t v = 0; v < vectors; ++v, columns += 2) {
      const Vec low = Isa::madd_low(Vec{}, a[v], a[v]);
      const Vec high = Isa::madd_high(Vec{}, a[v], a[v]);
      columns[0] += columns[0] + __builtin_shufflevector(low, high, 0, 8, 1, 9, 2, 10, 3, 11);
      columns[1] += columns[1] + __builtin_shufflevector(low, high, 4, 12, 5, 13, 6, 14, 7, 15);
    }
  }
};

}  // namespace nttmul::detail
