// The schoolbook product of digits in doubles, as columns that are not yet carried.
//
// Winograd's identity for inner products halves the multiplications. For each even j, column i + j
// takes the terms of the pair y[j], y[j+1] as
//
//   x[i] y[j] + x[i-1] y[j+1]  =  x[i] x[i-1]  +  y[j] y[j+1]  -  (y[j+1] - x[i]) (y[j] - x[i-1]).
//
// The first two terms on the right, the products of neighbours and of pairs, depend on one operand
// each, so running totals give them to every column in linear time.
//
// For the third, with w lanes and j = wt + s, window u of x is the vector of the i from wu - s on.
// It meets the pair in vector t + u of the columns. A strip of windows meets all the pairs in turn:
// each vector of sums enters at its top, moves down after every w digits of y, and is subtracted
// from the columns when it leaves the bottom.
#pragma once

#include "kernel/double_digits.hpp"

namespace nttmul::detail {

/// Operands are padded with zeros to whole vectors, and x has a vector of zeros on either side.
template <class Isa>
class DoubleSchoolbook {
  using Vec = typename Isa::Vec;
  using Ints = typename Isa::Ints;
  using Digits = DoubleDigits<Isa>;
  using Raiser = typename Digits::Raiser;
  using Sum = DigitSum<Isa>;
  static constexpr int width = Isa::width;

  /// A sum has a term for every second lane of each window of a strip. Elsewhere it has at most one
  /// for each lane.
  static constexpr int max_strip = Sum::max_terms / (width / 2);
  static_assert(width <= Sum::max_terms);

 public:
  /// The words that a product writes. The columns that add up to it are the first xn + yn, rounded
  /// up to whole vectors.
  static constexpr std::size_t room(std::size_t xn, std::size_t yn) {
    return reach_of(xn) + round_up(yn, width);
  }

  /// A bound on a column, in units of 2^48, for operands of up to n digits. The high parts come to
  /// at most n + 1. The rest is rounding errors of half a unit, and a square has the most: it
  /// doubles those of four totals of reach / 2 terms each, and of reach / 4 terms in the strips.
  static constexpr std::size_t column_bound(std::size_t n) { return 4 * reach_of(n); }

  /// Needs xn >= yn.
  NTTMUL_KERNEL static void multiply(Word* columns, const Word* x, std::size_t xn, const Word* y,
                                     std::size_t yn) {
    const std::size_t reach = reach_of(xn);
    const std::size_t rows = round_up(yn, width);
    write_pair_changes(columns, y, rows, reach);
    total_with_neighbours(columns, x, rows, reach);
    // The last two strips are of nearly equal length, since a short one waits on latency.
    for (std::size_t first = 0; first != reach;) {
      const std::size_t left = (reach - first) / width;
      const std::size_t length =
          left <= max_strip ? left : std::min<std::size_t>(max_strip, ceil_div(left, 2));
      strips[false][length - 1](columns + first, x + first, y, rows);
      first += width * length;
    }
    drop_tail(columns, xn, yn);
  }

  /// Pair j takes part only in the vectors of columns that lie wholly above column 2j, where each
  /// of its terms stands for two.
  NTTMUL_KERNEL static void square(Word* columns, const Word* x, std::size_t n) {
    const std::size_t reach = reach_of(n);
    write_square_totals(columns, x, room(n, n), reach);
    // No pair meets window 0. The short strip is the lowest, which meets the fewest.
    for (std::size_t first = width; first != reach;) {
      const std::size_t length = ((reach - first) / width - 1) % max_strip + 1;
      strips[true][length - 1](columns + first, x + first, x, first - width);
      first += width * length;
    }
    drop_tail(columns, n, n);
  }

 private:
  /// The windows end here, so that for every s they hold each i from 0 to n.
  static constexpr std::size_t reach_of(std::size_t n) { return round_up(n + width - 1, width); }

  /// Turns a row of sums into columns, a vector at a time from the lowest.
  class Splitter {
   public:
    NTTMUL_INLINE Splitter() : raise_(Sum::bias) {}

    NTTMUL_INLINE Ints operator()(const Sum& sum) { return raise_(sum.high()) - sum.excess(); }

   private:
    Raiser raise_;
  };

  /// To each lane, the products of the pairs among `Count` digits.
  template <int Count>
  NTTMUL_INLINE static void add_pairs(Sum& sum, const Word* y) {
    NTTMUL_UNROLL for (int s = 0; s < Count; s += 2) {
      sum.add(Digits::broadcast_digit(y + s), Digits::broadcast_digit(y + s + 1));
    }
  }

  /// To lane i, the products of the pairs among the `Count` digits that end with x[i].
  template <int Count>
  NTTMUL_INLINE static void add_neighbours(Sum& sum, const Word* x) {
    NTTMUL_UNROLL for (int s = 0; s < Count; s += 2) {
      // in_order keeps gcc from loading each twice.
      sum.add(Isa::in_order(Digits::load_digits(x - s)),
              Isa::in_order(Digits::load_digits(x - s - 1)));
    }
  }

  /// Sets each of reach + rows columns to the products of pairs that it has, less those that the
  /// column a vector lower has. The pairs of a vector of y count in `reach` columns from their own.
  NTTMUL_INLINE static void write_pair_changes(Word* columns, const Word* y, std::size_t rows,
                                               std::size_t reach) {
    Splitter split;
    for (std::size_t j = 0; j < rows; j += width) {
      Sum sum;
      add_pairs<width>(sum, y + j);
      const Ints change = split(sum);
      Digits::store(columns + j, change);
      Digits::store(columns + reach + j, -change);
    }
    const Ints zero = Isa::in_order(Ints{});  // or the loop becomes a call of memset
    for (std::size_t k = rows; k < reach; k += width) Digits::store(columns + k, zero);
    Digits::store(columns + rows, Digits::load(columns + rows) + split(Sum()));
  }

  /// Adds the like changes for the products of neighbours, each of which counts in every second one
  /// of `rows` columns from its own. Then replaces the changes with their running totals.
  NTTMUL_INLINE static void total_with_neighbours(Word* columns, const Word* x, std::size_t rows,
                                                  std::size_t reach) {
    Splitter split;
    Raiser raise(0);
    Ints below{};
    Ints total{};
    for (std::size_t k = 0; k < reach; k += width) {
      const Ints digits = Digits::load(x + k);
      Sum sum;
      sum.add(Vec(digits), Vec(raise(digits)));
      const Ints products = split(sum);
      const Ints change = with_lower_lanes<width - 2>(below, products);
      below = products;
      Digits::store(columns + rows + k, Digits::load(columns + rows + k) - change);
      total += Isa::in_order(change + Digits::load(columns + k));
      Digits::store(columns + k, total);
    }
    for (std::size_t k = reach; k < reach + rows; k += width) {
      total += Digits::load(columns + k);
      Digits::store(columns + k, total);
    }
  }

  /// Each lane of x, plus the lanes that are 2, 4, ..., Distance lower.
  template <int Distance>
  NTTMUL_INLINE static Ints with_lower_lanes(Ints below, Ints x) {
    if constexpr (Distance == 0) {
      return x;
    } else {
      return with_lower_lanes<Distance - 2>(below, x) +
             Digits::shuffle(below, x, [](int i) { return width + i - Distance; });
    }
  }

  /// Sets `count` columns to all of a square but its strips. The vector from column k has the pairs
  /// below k / 2 whose windows reach it, and the terms of the digits from k / 2 on.
  NTTMUL_INLINE static void write_square_totals(Word* columns, const Word* x, std::size_t count,
                                                std::size_t reach) {
    Ints high{};
    Ints excess{};
    Raiser raise(Sum::bias);
    for (std::size_t k = 0; k < count; k += width) {
      if (k != 0) {
        Sum gained;
        Sum lost;
        add_pairs<width / 2>(gained, x + (k - width) / 2);
        add_neighbours<width / 2>(lost, x + k / 2);
        if (k < reach) {
          add_neighbours<width>(gained, x + k);
        } else {
          add_pairs<width>(lost, x + (k - reach));
        }
        high += Isa::in_order(gained.high() - lost.high());
        excess += Isa::in_order(gained.excess() - lost.excess());
      }
      const Sum rest = near_diagonal(x + k / 2);
      Digits::store(columns + k, raise(2 * high + rest.high()) - (2 * excess + rest.excess()));
    }
  }

  /// The lowest vector of columns of the square of the digits from x on.
  NTTMUL_INLINE static Sum near_diagonal(const Word* x) {
    Sum sum;
    NTTMUL_UNROLL for (int j = 0; j < width / 2; ++j) {
      const Ints weights = Digits::lanes([=](int k) {
        return std::bit_cast<Word>(static_cast<double>(std::clamp(k - 2 * j + 1, 0, 2)));
      });
      sum.add_weighted(Vec(weights), Digits::load_digits(x - j), Digits::broadcast_digit(x + j));
    }
    return sum;
  }

  /// Subtracts the third terms of `Length` windows from x on, with `rows` digits of y. A square
  /// goes on through the next `Length` vectors of digits, which meet fewer and fewer of the
  /// windows.
  template <int Length, bool Square>
  NTTMUL_KERNEL static void subtract_strip(Word* columns, const Word* x, const Word* y,
                                           std::size_t rows) {
    Sum sums[Length];
    Splitter split;
    const auto add_pair = [&](int s, int first_window) NTTMUL_INLINE_LAMBDA {
      const Vec even = Digits::broadcast_digit(y + s);
      const Vec odd = Digits::broadcast_digit(y + s + 1);
      NTTMUL_UNROLL for (int u = 0; u < Length; ++u) {
        if (u < first_window) continue;
        const Word* const window = x + width * u - s;
        sums[u].add_differences(Digits::load_digits(window - 1), Digits::load_digits(window), even,
                                odd);
      }
    };
    const auto retire = [&]() NTTMUL_INLINE_LAMBDA {
      Digits::store(columns, Digits::load(columns) - (Square ? 2 : 1) * split(sums[0]));
      columns += width;
      NTTMUL_UNROLL for (int u = 0; u + 1 < Length; ++u) sums[u].assign(sums[u + 1]);
      sums[Length - 1].assign(Sum());
    };

    NTTMUL_NO_UNROLL for (const Word* const end = y + rows; y != end; y += width) {
      NTTMUL_UNROLL for (int s = 0; s < width; s += 2) add_pair(s, 0);
      retire();
    }
    if constexpr (Square) {
      NTTMUL_UNROLL for (int t = 0; t < Length; ++t, y += width) {
        NTTMUL_UNROLL for (int s = 0; s < width; s += 2) add_pair(s, t + 2 * s / width);
        retire();
      }
    }
    NTTMUL_UNROLL for (int u = 0; u < Length; ++u) retire();
  }

  template <bool Square, int... I>
  static constexpr auto strips_of(std::integer_sequence<int, I...> /*lengths*/) {
    return std::array{subtract_strip<I + 1, Square>...};
  }
  static constexpr std::array strips{strips_of<false>(std::make_integer_sequence<int, max_strip>{}),
                                     strips_of<true>(std::make_integer_sequence<int, max_strip>{})};

  /// Above the product the three terms cancel, but a tie may round one way in a total and the other
  /// in a strip. That leaves a few units in the first column to be dropped, and takes as many times
  /// 2^48 from the one before it. Any higher column weighs a multiple of 2^64 there.
  NTTMUL_INLINE static void drop_tail(Word* columns, std::size_t xn, std::size_t yn) {
    const std::size_t end = round_up(xn + yn, width);
    if (end != room(xn, yn) && columns[end] != 0) [[unlikely]] {
      columns[end - 1] += columns[end] << double_digit_bits;
    }
  }
};

}  // namespace nttmul::detail
