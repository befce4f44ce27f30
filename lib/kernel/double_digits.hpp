// Limbs <-> digits in base 2^48, for an instruction set that multiplies doubles.
//
// A digit is a double in [0, 2^48). A column is a signed 64-bit sum that belongs to the place of
// one digit, before any carry. Both are stored in arrays of words.
#pragma once

#include "kernel/digit_sum.hpp"

namespace nttmul::detail {

constexpr std::size_t double_digits_in(std::size_t limbs) {
  return ceil_div(64 * limbs, double_digit_bits);
}

/// See backend/avx2.cpp for what Isa provides. Its width is 4 or 8.
template <class Isa>
class DoubleDigits {
  using Vec = typename Isa::Vec;
  using Ints = typename Isa::Ints;
  static constexpr int width = Isa::width;
  static constexpr std::size_t vector_limbs = width * double_digit_bits / 64;
  static constexpr Word mask = low_bits(double_digit_bits);

 public:
  NTTMUL_INLINE static Ints load(const Word* from) {
    Ints x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }
  NTTMUL_INLINE static void store(Word* to, Ints x) { std::memcpy(to, &x, sizeof x); }
  NTTMUL_INLINE static Vec load_digits(const Word* from) { return Vec(load(from)); }
  NTTMUL_INLINE static Vec broadcast_digit(const Word* from) { return Vec(Ints{} + *from); }

  /// Lane i is f(i).
  template <class F>
  NTTMUL_INLINE static Ints lanes(F f) {
    Ints x{};
    NTTMUL_UNROLL for (int i = 0; i < width; ++i) x[i] = f(i);
    return x;
  }

  /// Lane i is lane source(i) of x and y side by side.
  template <class V, class Source>
  NTTMUL_INLINE static V shuffle(V x, V y, Source /*source*/) {
    return shuffle<Source>(x, y, std::make_integer_sequence<int, sizeof(V) / sizeof(x[0])>{});
  }

  /// Moves a row of vectors up by one lane, a vector at a time from the lowest.
  class Raiser {
   public:
    /// The lowest lane becomes `first`.
    NTTMUL_INLINE explicit Raiser(Word first) : below_(Ints{} + first) {}

    NTTMUL_INLINE Ints operator()(Ints x) {
      const Ints turned = shuffle(x, x, [](int i) { return (i + width - 1) % width; });
      const Ints raised = shuffle(turned, below_, [](int i) { return i == 0 ? width : i; });
      below_ = turned;
      return raised;
    }

   private:
    Ints below_;
  };

  /// Writes whole vectors, padded with zeros.
  NTTMUL_INLINE static void unpack(Word* digits, const Word* limbs, std::size_t n) {
    for (; n >= width; n -= vector_limbs, limbs += vector_limbs, digits += width) {
      store(digits, digits_of(load(limbs)));
    }
    for (; n != 0; digits += width) {
      const std::size_t count = std::min(n, vector_limbs);
      store(digits, digits_of(Isa::load_first(limbs, count)));
      limbs += count;
      n -= count;
    }
  }

  /// Writes the half + 1 digits of the sum of x's low `half` digits and the rest of its n, padded
  /// with zeros to whole vectors, as x is. Needs `half` a multiple of the width, and n <= 2 half.
  NTTMUL_INLINE static void add_halves(Word* sum, const Word* x, std::size_t half, std::size_t n) {
    Carrier carry;
    for (std::size_t i = 0; i < half; i += width) {
      const Vec high = half + i < n ? load_digits(x + half + i) : Vec{};
      store(sum + i, to_doubles(carry(to_integers(load_digits(x + i) + high))));
    }
    store(sum + half, to_doubles(carry(Ints{})));
    if (carry.is_complete()) [[likely]]
      return;
    for (std::size_t i = 0; i <= half; i += width)
      store(sum + i, to_integers(load_digits(sum + i)));
    carry_one_by_one(sum, half + 1);
    for (std::size_t i = 0; i <= half; i += width) store(sum + i, to_doubles(load(sum + i)));
  }

  /// Writes the low n limbs of the number that has these columns, each at most 2^63 - 2^48 in size.
  /// It reads whole vectors of them, and may overwrite those.
  NTTMUL_INLINE static void pack(Word* limbs, Word* columns, std::size_t n) {
    if (try_pack(limbs, columns, n)) [[likely]]
      return;
    carry_one_by_one(columns, double_digits_in(n));
    try_pack(limbs, columns, n);
  }

 private:
  /// Turns columns into digits by one round of carries, a vector at a time from the lowest. That is
  /// incomplete if a carry has to pass through a digit, which takes over 30 equal bits in a row.
  class Carrier {
   public:
    NTTMUL_INLINE Carrier() : raise_(0) {}

    NTTMUL_INLINE Ints operator()(Ints columns) {
      const Ints carries = Ints(typename Isa::SignedInts(columns) >> double_digit_bits);
      const Ints digits = (columns & mask) + raise_(carries);
      all_ |= digits;
      return digits;
    }

    [[nodiscard]] NTTMUL_INLINE bool is_complete() const { return Isa::is_zero(all_ & ~mask); }

   private:
    Raiser raise_;
    Ints all_{};
  };

  NTTMUL_INLINE static void carry_one_by_one(Word* columns, std::size_t n) {
    std::int64_t column = 0;
    for (std::size_t i = 0; i < n; ++i) {
      column = (column >> double_digit_bits) + static_cast<std::int64_t>(columns[i]);
      columns[i] = column & mask;
    }
  }

  template <class Source, class V, int... I>
  NTTMUL_INLINE static V shuffle(V x, V y, std::integer_sequence<int, I...> /*lanes*/) {
    return __builtin_shufflevector(x, y, Source{}(I)...);
  }

  /// For lanes in [0, 2^52).
  NTTMUL_INLINE static Ints to_doubles(Ints x) {
    return Ints(Vec(x | std::bit_cast<Word>(0x1p52)) - 0x1p52);
  }
  NTTMUL_INLINE static Ints to_integers(Vec x) { return Ints(x + 0x1p52) & low_bits(52); }

  /// Digit i starts in half-limb 3i / 2: at its start if i is even, and otherwise in its middle.
  NTTMUL_INLINE static Ints digits_of(Ints limbs) {
    const auto halves = typename Isa::HalfInts(limbs);
    const Ints words = Ints(shuffle(halves, halves, [](int h) { return h / 2 * 3 / 2 + h % 2; }));
    return to_doubles(words >> lanes([](int i) { return i % 2 * 16; }) & mask);
  }

  /// Limb i starts 16 (i mod 3) bits into digit 4i / 3. The lanes from vector_limbs on are junk.
  NTTMUL_INLINE static Ints limbs_of(Ints digits) {
    const Ints low = shuffle(digits, digits, [](int i) { return std::min(4 * i / 3, width - 1); });
    const Ints high = shuffle(digits, digits, [](int i) { return (4 * i / 3 + 1) % width; });
    return low >> lanes([](int i) { return i % 3 * 16; }) |
           high << lanes([](int i) { return double_digit_bits - i % 3 * 16; });
  }

  NTTMUL_INLINE static bool try_pack(Word* limbs, const Word* columns, std::size_t n) {
    Carrier carry;
    for (; n >= width; n -= vector_limbs, limbs += vector_limbs, columns += width) {
      store(limbs, limbs_of(carry(load(columns))));
    }
    for (; n != 0; columns += width) {
      const std::size_t count = std::min(n, vector_limbs);
      Isa::store_first(limbs, limbs_of(carry(load(columns))), count);
      limbs += count;
      n -= count;
    }
    return carry.is_complete();
  }
};

}  // namespace nttmul::detail
