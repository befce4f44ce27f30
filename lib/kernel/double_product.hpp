// Products too small for a transform, in doubles: Karatsuba's method over the schoolbook.
//
// The operands become digits once, and the result is carried once. Only an operand that is too long
// for the stack, or for Karatsuba's method with the other, is first cut into pieces.
//
// A back end includes <gmp.h> and runtime/float_scope.hpp, like the prelude, before it switches to
// its instruction set.
#pragma once

#include <gmp.h>

#include "kernel/double_schoolbook.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {

template <class Isa>
class DoubleProduct {
  using Ints = typename Isa::Ints;
  using Digits = DoubleDigits<Isa>;
  using Schoolbook = DoubleSchoolbook<Isa>;
  static constexpr std::size_t width = Isa::width;
  static constexpr std::size_t karatsuba_digits = double_karatsuba_vectors * width;
  static constexpr std::size_t karatsuba_square_digits = double_karatsuba_square_vectors * width;

 public:
  /// Kernels::schoolbook, in any floating-point state, which it keeps.
  static void multiply(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn) {
    const FloatScope scope(true);
    if (an <= schoolbook_max_short && (!is_worth_halving(bn) || 2 * an < 3 * bn)) [[likely]] {
      multiply_whole(r, a, an, b, bn);
    } else {
      multiply_in_pieces(r, a, an, b, bn);
    }
  }

 private:
  static constexpr bool is_worth_halving(std::size_t limbs) {
    return double_digits_in(limbs) >= karatsuba_digits;
  }

  static constexpr std::size_t half_of(std::size_t n) { return ceil_div(n, 2 * width) * width; }

  /// The words for the middle products of operands of up to n digits, at every level.
  static constexpr std::size_t scratch_for(std::size_t n) {
    if (n < karatsuba_digits) return 0;
    return Schoolbook::room(half_of(n) + 1, half_of(n) + 1) + scratch_for(half_of(n) + 1);
  }

  /// In units of 2^48. A step of Karatsuba's method adds up four columns.
  static constexpr std::size_t column_bound(std::size_t n) {
    return std::max(Schoolbook::column_bound(n),
                    n < karatsuba_digits ? 0 : 4 * column_bound(half_of(n) + 1));
  }

  /// Each piece of a fits the stack, and is about as long as b if that is worth halving.
  __attribute__((noinline)) static void multiply_in_pieces(Word* r, const Word* a, std::size_t an,
                                                           const Word* b, std::size_t bn) {
    std::size_t pieces = ceil_div(an, schoolbook_max_short);
    if (is_worth_halving(bn)) pieces = std::max(pieces, (an + bn / 2) / bn);
    Word overlap[schoolbook_max_short];
    for (std::size_t done = 0; pieces != 0; --pieces) {
      const std::size_t n = (an - done) / pieces;
      if (done != 0) std::copy_n(r + done, bn, overlap);
      if (n >= bn) {
        multiply_whole(r + done, a + done, n, b, bn);
      } else {
        multiply_whole(r + done, b, bn, a + done, n);
      }
      if (done != 0) {
        mpn_add(r + done, r + done, static_cast<mp_size_t>(n + bn), overlap,
                static_cast<mp_size_t>(bn));
      }
      done += n;
    }
  }

  /// For bn <= an <= schoolbook_max_short.
  NTTMUL_KERNEL static void multiply_whole(Word* r, const Word* a, std::size_t an, const Word* b,
                                           std::size_t bn) {
    constexpr std::size_t most = round_up(double_digits_in(schoolbook_max_short), width);
    static_assert(column_bound(most) < Word{1} << (63 - double_digit_bits));
    // The arrays lie end to end, or they would be a multiple of 4 KiB apart.
    alignas(Ints) Word room[2 * (most + width) + Schoolbook::room(most, most) + scratch_for(most)];
    const bool square = a == b && an == bn;
    const std::size_t xn = double_digits_in(an);
    const std::size_t yn = double_digits_in(bn);
    Word* const x = room + width;
    Word* const y = x + round_up(xn, width) + width;
    Word* const columns = y + round_up(yn, width);
    Digits::store(x - width, Ints{});
    Digits::store(y - width, Ints{});
    Digits::unpack(x, a, an);
    if (!square) Digits::unpack(y, b, bn);
    multiply_digits(columns, x, xn, square ? x : y, yn, columns + Schoolbook::room(xn, yn));
    Digits::pack(r, columns, an + bn);
  }

  /// It takes and gives what the schoolbook does. x is changed, and then restored.
  NTTMUL_INLINE static void multiply_digits(Word* columns, Word* x, std::size_t xn, const Word* y,
                                            std::size_t yn, Word* scratch) {
    static_assert(karatsuba_square_digits >= karatsuba_digits);
    if (yn >= (x == y ? karatsuba_square_digits : karatsuba_digits) && xn + yn > 3 * half_of(xn)) {
      karatsuba(columns, x, xn, y, yn, scratch);
    } else if (x == y) {
      Schoolbook::square(columns, x, xn);
    } else {
      Schoolbook::multiply(columns, x, xn, y, yn);
    }
  }

  /// Needs xn + yn > 3 half_of(xn), so that the middle product's vectors end within the result's.
  __attribute__((noinline)) static void karatsuba(Word* columns, Word* x, std::size_t xn,
                                                  const Word* y, std::size_t yn, Word* scratch) {
    const std::size_t half = half_of(xn);
    Word* const middle = scratch;
    scratch += Schoolbook::room(half + 1, half + 1);

    // The sums of the halves lie in the columns, until the middle product is made.
    static_assert(half_of(karatsuba_digits) >= 4 * width);
    Word* const x_sum = columns + width;
    Word* const y_sum = x_sum + half + 2 * width;
    Digits::store(x_sum - width, Ints{});
    Digits::store(y_sum - width, Ints{});
    Digits::add_halves(x_sum, x, half, xn);
    if (x != y) Digits::add_halves(y_sum, y, half, yn);
    multiply_digits(middle, x_sum, half + 1, x == y ? x_sum : y_sum, half + 1, scratch);

    // Each half of x borrows its vector of zeros from the other.
    const Ints below = Digits::load(x + half - width);
    const Ints above = Digits::load(x + half);
    Digits::store(x + half, Ints{});
    multiply_digits(columns, x, half, y, half, scratch);
    Digits::store(x + half, above);
    Digits::store(x + half - width, Ints{});
    multiply_digits(columns + 2 * half, x + half, xn - half, y + half, yn - half, scratch);
    Digits::store(x + half - width, below);

    // From `half` on, columns += middle - low product - high product.
    for (std::size_t i = 0; i < half; i += width) {
      Word* const at = columns + i;
      const Ints top = 3 * half + i < xn + yn ? Digits::load(at + 3 * half) : Ints{};
      const Ints shared = Digits::load(at + half) - Digits::load(at + 2 * half);
      Digits::store(at + half, Digits::load(middle + i) - Digits::load(at) + shared);
      Digits::store(at + 2 * half, Digits::load(middle + half + i) - top - shared);
    }
    Word* const last = columns + 3 * half;
    Digits::store(last, Digits::load(last) + Digits::load(middle + 2 * half));
  }
};

}  // namespace nttmul::detail
