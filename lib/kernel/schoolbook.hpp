// Small products in base 2^52, for an instruction set with a 52-bit multiplier (see
// backend/ifma_lanes.hpp for what Isa provides).
//
// Digit 8t + s of b multiplies a moved up s lanes, and adds into the columns from vector t on. A
// column is the sum of at most 2 * 473 numbers below 2^52, so it needs no carry until the end.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

template <class Isa>
class Schoolbook {
  using Vec = typename Isa::Ints;
  static constexpr std::size_t vector_bytes = 52;  // of an integer, in eight digits
  static constexpr int max_strip = 8;              // vectors of a whose sums fit in registers

  static constexpr std::size_t digits_in(std::size_t limbs) { return ceil_div(64 * limbs, 52); }
  static constexpr std::size_t vectors_in(std::size_t limbs) { return ceil_div(8 * limbs, 52); }
  static_assert(2 * digits_in(schoolbook_max_short) + 2 < 1 << 12);

 public:
  NTTMUL_KERNEL static void multiply(Word* r, const Word* a, std::size_t an, const Word* b,
                                     std::size_t bn) {
    Vec a_digits[vectors_in(schoolbook_max_long) + 2];
    Vec b_digits[vectors_in(schoolbook_max_short)];
    Vec columns[vectors_in(schoolbook_max_long) + vectors_in(schoolbook_max_short) + 2];
    const bool square = a == b && an == bn;
    const std::size_t a_vectors = vectors_in(an);
    const std::size_t b_vectors = vectors_in(bn);

    a_digits[0] = a_digits[a_vectors + 1] = Vec{};
    unpack(a_digits + 1, a, an);
    if (!square) unpack(b_digits, b, bn);
    for (std::size_t v = 0; v <= a_vectors + b_vectors; ++v) Isa::clear(columns[v]);

    // Strips of nearly equal length, since a short one waits on the multiplier's latency.
    const std::size_t windows = ceil_div(digits_in(an) + 7, 8);
    for (std::size_t first = 0, strips = ceil_div(windows, max_strip); strips != 0; --strips) {
      const std::size_t length = strips == 1 ? windows - first : (windows - first) / strips;
      const Vec* multiplier = square ? a_digits + 1 : b_digits;
      strip_kernels[square][length - 1](columns + first, a_digits + first, first,
                                        reinterpret_cast<const Word*>(multiplier), digits_in(bn));
      first += length;
    }
    if (square) add_diagonal(columns, a_digits + 1, a_vectors);
    pack(r, columns, an + bn);
  }

 private:
  template <class F>
  static constexpr Layout::Permutation permutation(F source) {
    Layout::Permutation bytes{};
    for (int b = 0; b < 64; ++b) bytes[b] = static_cast<std::uint8_t>(source(b));
    return bytes;
  }

  /// Each pair of digits is 13 bytes, and the second starts in the middle of the seventh.
  static constexpr auto to_digits = permutation([](int b) { return b / 8 * 13 / 2 + b % 8; });
  static constexpr auto to_bytes =
      permutation([](int b) { return b / 13 * 16 + b % 13 + (b % 13 < 8 ? 0 : 2); });

  NTTMUL_INLINE static Vec lane_numbers() { return Vec{0, 1, 2, 3, 4, 5, 6, 7}; }

  /// The top 12 bits of each digit are left dirty: the multiplier ignores them.
  NTTMUL_INLINE static void unpack(Vec* digits, const Word* limbs, std::size_t n) {
    const auto* bytes = reinterpret_cast<const Byte*>(limbs);
    for (std::size_t done = 0; done < 8 * n; done += vector_bytes) {
      const Vec raw = Isa::load_bytes(bytes + done, std::min(vector_bytes, 8 * n - done));
      *digits++ = Isa::permute_bytes(raw, to_digits) >> (lane_numbers() % 2 * 4);
    }
  }

  /// columns += (a's vectors from `first`) * b. For a square, only the products of a digit with a
  /// lower one: digits 8t + s meet nothing below window t, and part of windows t and t + 1.
  template <int Length, bool Square>
  NTTMUL_KERNEL static void add_strip(Vec* columns, const Vec* a, std::size_t first, const Word* b,
                                      std::size_t digits) {
    Vec windows[8][Length];  // [s][u] is vector u of a, moved up s lanes
    unroll<8>([&](auto s) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int u = 0; u < Length; ++u) {
        windows[s][u] = Isa::template window<8 - s>(a[u], a[u + 1]);
      }
    });
    Vec low[Length] = {};
    Vec high[Length] = {};
    Vec high_below = {};

    // Adds the next eight digits of b, whose own vector is window Diagonal of the strip.
    const auto add_digits = [&]<int Diagonal>() NTTMUL_INLINE_LAMBDA {
      const std::size_t count = std::min<std::size_t>(8, digits);
      NTTMUL_NO_UNROLL for (std::size_t s = 0; s < count; ++s) {
        const Vec digit = Isa::broadcast(b[s]);
        NTTMUL_UNROLL for (int u = std::max(Diagonal, 0); u < Length; ++u) {
          Vec window = windows[s][u];
          if (u <= Diagonal + 1) window = lane_numbers() + 8 * (u - Diagonal) > 2 * s ? window : 0;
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

  NTTMUL_INLINE static void pack(Word* limbs, const Vec* columns, std::size_t n) {
    constexpr Word mask = low_bits(52);
    auto* bytes = reinterpret_cast<Byte*>(limbs);
    Vec below = {};
    unsigned ripple = 0;
    for (std::size_t done = 0; done < 8 * n; done += vector_bytes) {
      const Vec carries = *columns >> 52;
      Vec digits = (*columns++ & mask) + Isa::template window<7>(below, carries);
      below = carries;
      // What is left to carry is one bit a lane, and passes through the lanes that are all ones.
      const unsigned overflowed = Isa::lanes_above(digits, Vec{} + mask);
      if ((overflowed | ripple) != 0) [[unlikely]] {
        const unsigned full = Isa::lanes_above(digits, Vec{} + (mask - 1)) & ~overflowed;
        const unsigned raised = (2 * overflowed + ripple + full) ^ full;
        digits = (digits + ((Vec{} + raised) >> lane_numbers() & 1)) & mask;
        ripple = raised >> 8;
      }
      // Even lanes take the low 12 bits of the odd ones, which keep the rest from their third byte.
      const Vec next = __builtin_shufflevector(digits, Vec{}, 1, 8, 3, 8, 5, 8, 7, 8);
      const Vec pairs = digits << (lane_numbers() % 2 * 4) | next << 52;
      Isa::store_bytes(bytes + done, Isa::permute_bytes(pairs, to_bytes),
                       std::min(vector_bytes, 8 * n - done));
    }
  }
};

}  // namespace nttmul::detail
