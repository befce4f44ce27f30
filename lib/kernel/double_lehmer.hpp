// Lehmer's method in doubles. The numbers become digits once, and stay so for all the steps.
//
// A digit is signed, at most 2^50 in size, and has the weight of 48 bits. A step divides each of
// its products by 2^48, and leaves the nearest integer for the next digit. So no carry passes
// through a digit, and the vectors of a number do not wait for each other.
//
// The divisions that find a step wait for each other, and need only the top digits. So the rest of
// each step's products are made between the divisions of the next.
//
// A back end includes runtime/float_scope.hpp, like the prelude, before it switches to its
// instruction set.
#pragma once

#include "kernel/double_digits.hpp"
#include "kernel/euclid.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {

/// A number whose digit i is 2^48 rest[i] + whole[i - 1]. The biases of the two cancel.
template <class Isa>
class LazyDigits {
  using Vec = typename Isa::Vec;
  using Ints = typename Isa::Ints;
  using Digits = DoubleDigits<Isa>;
  static constexpr std::size_t width = Isa::width;

  /// Within 2^51 of this, the doubles are the integers.
  static constexpr double whole_bias = 0x1.8p52;
  static constexpr double rest_bias = -whole_bias * 0x1p-48;

  /// A rest is a multiple of 2^-48, and with its bias below 32 in size, so it is exact.
  static_assert(1 - rest_bias < 32);

 public:
  /// Of the sum of two multipliers.
  static constexpr double multiplier_bound = 0.7;
  static constexpr double digit_bound = 0x1p50;
  static_assert(multiplier_bound * digit_bound + 1 < 0x1p51);
  static_assert(multiplier_bound * digit_bound + 1 + 0x1p48 <= digit_bound);

  /// In lehmer_number_words(room) words.
  NTTMUL_INLINE LazyDigits(Word* words, std::size_t room)
      : rest_(words), whole_(words + lehmer_digits(room) + width) {}

  NTTMUL_INLINE void read(const Word* limbs, std::size_t n) const {
    Digits::unpack(rest_, limbs, n);
    Digits::store(whole_ - width, Ints(Vec{} + whole_bias));
    for (std::size_t i = 0; rest_ + i != whole_ - width; i += width) {
      const Vec digits = i < double_digits_in(n) ? Digits::load_digits(rest_ + i) : Vec{};
      Digits::store(rest_ + i, Ints(Isa::fma(digits, Vec{} + 0x1p-48, Vec{} + rest_bias)));
      Digits::store(whole_ + i, Ints(Vec{} + whole_bias));
    }
  }

  /// The low n limbs. The number is lost.
  NTTMUL_INLINE void write(Word* limbs, std::size_t n) const {
    for (std::size_t i = 0; i < double_digits_in(n); i += width) {
      Digits::store(rest_ + i, Ints(digits(i) + whole_bias) - std::bit_cast<Word>(whole_bias));
    }
    Digits::pack(limbs, rest_, n);
  }

  [[nodiscard]] NTTMUL_INLINE Vec digits(std::size_t i) const {
    return Isa::fma(Digits::load_digits(rest_ + i), Vec{} + 0x1p48,
                    Digits::load_digits(whole_ + i - 1));
  }

  [[nodiscard]] NTTMUL_INLINE std::int64_t digit(std::size_t i) const {
    return static_cast<std::int64_t>(__builtin_fma(std::bit_cast<double>(rest_[i]), 0x1p48,
                                                   std::bit_cast<double>(whole_[i - 1])));
  }

  /// The vector at i becomes 2^48 (p x + q y), or with `Subtracts` 2^48 (p x - q y). That changes
  /// the digit above it, so a number is set from its top down.
  template <bool Subtracts>
  NTTMUL_INLINE void set(std::size_t i, Vec p, Vec x, Vec q, Vec y) const {
    const Vec first = Isa::fma(p, x, Vec{} + whole_bias);
    const Vec both = Subtracts ? Isa::fnma(q, y, first) : Isa::fma(q, y, first);
    const Vec rest = Subtracts ? Isa::fnma(q, y, first - both) : Isa::fma(q, y, first - both);
    Digits::store(whole_ + i, Ints(both));
    Digits::store(rest_ + i, Ints(Isa::fma(p, x, (whole_bias + rest_bias) - first) + rest));
  }

  /// The number divided by 2^low, modulo 2^128 and within 6.
  [[nodiscard]] NTTMUL_INLINE DoubleWord window(std::size_t low) const {
    __extension__ using Signed = __int128;
    const auto two_digits = [&](std::size_t i) NTTMUL_INLINE_LAMBDA {
      return digit(i) + digit(i + 1) * (Signed{1} << double_digit_bits);
    };
    const std::size_t first = low / double_digit_bits;
    const unsigned offset = low % double_digit_bits;
    const auto high = static_cast<DoubleWord>(two_digits(first + 2)) << double_digit_bits;
    return static_cast<DoubleWord>(two_digits(first) >> offset % 64) +
           (high << (double_digit_bits - offset) % 64);
  }

 private:
  Word* rest_;
  Word* whole_;
};

template <class Isa>
class DoubleLehmer {
  using Vec = typename Isa::Vec;
  using Number = LazyDigits<Isa>;
  static constexpr std::size_t width = Isa::width;
  static constexpr std::size_t vector_bits = width * double_digit_bits;

  /// A step stops above 3/4 of (a + b) / 2^47, which bounds the sum of a column of its matrix.
  static constexpr int step_bits = 47;
  static_assert((Word{1} << step_bits) / 0.75 * 0x1p-48 < Number::multiplier_bound);

 public:
  /// Kernels::lehmer, in any floating-point state, which it keeps.
  static void run(LehmerRun& job, Word* scratch) {
    const FloatScope scope(true);
    (job.rows == 0 ? take_steps<0> : job.rows == 1 ? take_steps<1> : take_steps<2>)(job, scratch);
  }

 private:
  /// What is left of a step's products: the digits of the pair from `begin` to `end`, and those of
  /// the matrix below `matrix_end`.
  template <int Rows>
  struct Products {
    Number x, y;
    Number u0, v0, u1, v1;  ///< the rows
    Vec m00{}, m01{}, m10{}, m11{};
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t matrix_end = 0;

    NTTMUL_INLINE static Vec scaled(Word entry) {
      return static_cast<double>(static_cast<std::int64_t>(entry)) * 0x1p-48 - Vec{};
    }

    NTTMUL_INLINE void start(const WordMatrix& m) {
      m00 = scaled(m.m00);
      m01 = scaled(m.m01);
      m10 = scaled(m.m10);
      m11 = scaled(m.m11);
    }

    NTTMUL_INLINE void advance_pair() {
      end -= width;
      const Vec a = x.digits(end);
      const Vec b = y.digits(end);
      x.template set<true>(end, m11, a, m01, b);
      y.template set<true>(end, m00, b, m10, a);
    }

    NTTMUL_INLINE void advance_matrix() {
      matrix_end -= width;
      const auto advance = [&](const Number& u, const Number& v) NTTMUL_INLINE_LAMBDA {
        const Vec a = u.digits(matrix_end);
        const Vec b = v.digits(matrix_end);
        u.template set<false>(matrix_end, m00, a, m10, b);
        v.template set<false>(matrix_end, m01, a, m11, b);
      };
      advance(u0, v0);
      if constexpr (Rows == 2) advance(u1, v1);
    }

    /// Two vectors of each of two numbers take about as long as a division.
    NTTMUL_INLINE void operator()() {
      if (Rows != 0 && matrix_end != 0) return advance_matrix();
      if (end < begin + 2 * width) return;
      advance_pair();
      advance_pair();
    }

    NTTMUL_INLINE void finish() {
      NTTMUL_NO_UNROLL while (Rows != 0 && matrix_end != 0) advance_matrix();
      NTTMUL_NO_UNROLL while (end > begin) advance_pair();
    }
  };

  template <int Rows>
  NTTMUL_KERNEL static void take_steps(LehmerRun& job, Word* scratch) {
    scratch += -reinterpret_cast<std::uintptr_t>(scratch) % block_bytes / sizeof(Word);
    const auto number = [&](std::size_t room) NTTMUL_INLINE_LAMBDA {
      return Number(std::exchange(scratch, scratch + lehmer_number_words(room)), room);
    };
    const std::size_t room = job.matrix_room;
    Products<Rows> products{number(job.size), number(job.size), number(room),
                            number(room),     number(room),     number(room)};
    const Number x = products.x;
    const Number y = products.y;
    const std::array matrix{products.u0, products.v0, products.u1, products.v1};
    x.read(job.x, job.size);
    y.read(job.y, job.size);
    NTTMUL_NO_UNROLL for (int i = 0; i < 2 * Rows; ++i) {
      matrix[i].read(job.matrix[i], job.matrix_size);
    }

    // The pair is below 2^bits, and its digits hold it modulo a higher power of two. Those of the
    // matrix end in a zero before each step, until they fill its room.
    std::size_t bits = 64 * job.size - std::countl_zero(job.x[job.size - 1] | job.y[job.size - 1]);
    std::size_t matrix_digits = round_up(double_digits_in(job.matrix_size), width);
    while (bits > 64 * job.final_size) {
      const std::size_t low = bits - window_bits;
      const DoubleWord a = x.window(low);
      const DoubleWord b = y.window(low);
      const auto [m, left] = lehmer_step(a, b, (a + b) >> step_bits, products);
      if (m.is_identity()) break;
      products.finish();

      products.start(m);
      // The steps to come multiply an error by less than 2^(bits + 2) / B^floor.
      products.begin = (std::max(128 * job.floor, bits + 64) - (bits + 64)) / vector_bits * width;
      bits = std::min(bits, low + left);
      products.end = (bits / vector_bits + 1) * width;
      // The next window starts in the digit that its lowest vector completes.
      while (products.end > products.begin &&
             (products.end + 1) * double_digit_bits + window_bits > bits) {
        products.advance_pair();
      }
      if constexpr (Rows != 0) {
        std::int64_t last = 0;
        for (int i = 0; i < 2 * Rows; ++i) last |= matrix[i].digit(matrix_digits - 1);
        if (last != 0) matrix_digits = std::min(matrix_digits + width, lehmer_digits(room));
        products.matrix_end = matrix_digits;
      }
    }
    products.finish();

    job.size = ceil_div(bits, 64);
    for (const auto& [limbs, digits] : {std::pair(job.x, x), {job.y, y}}) {
      digits.write(limbs, job.size);
      limbs[job.size - 1] &= ~Word{0} >> (64 * job.size - bits);
    }
    job.matrix_size = std::min(room, matrix_digits * double_digit_bits / 64 + 1);
    NTTMUL_NO_UNROLL for (int i = 0; i < 2 * Rows; ++i) {
      matrix[i].write(job.matrix[i], job.matrix_size);
    }
  }
};

}  // namespace nttmul::detail
