// The pairs and the 2 x 2 matrices of Euclid's algorithm, and their products. kernel/euclid.hpp
// says what a reduction is.
#pragma once

#include <array>

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// Numbers that are padded with zeros to a common size, each in room of its own.
template <std::size_t Count>
struct Numbers {
  std::array<Word*, Count> data{};
  std::size_t size = 0;
  std::size_t room = 0;

  Numbers() = default;

  /// Shares out the limbs, whose contents stay.
  explicit Numbers(Limbs limbs, std::size_t used = 0) : size(used), room(limbs.size() / Count) {
    for (std::size_t i = 0; i < Count; ++i) data[i] = limbs.data() + i * room;
  }

  Limbs operator[](std::size_t i) const { return {data[i], size}; }

  /// To the size of the longest, but to one limb at least.
  void trim() {
    const auto ends_in_zero = [&](const Word* x) { return x[size - 1] == 0; };
    while (size > 1 && std::ranges::all_of(data, ends_in_zero)) --size;
  }

  void pad(std::size_t limbs) {
    for (Word* const x : data) std::fill(x + size, x + limbs, 0);
    size = limbs;
  }
};

using Pair = Numbers<2>;

/// Row by row.
struct Matrix : Numbers<4> {
  using Numbers::Numbers;

  /// Each row is multiplied on its own. If this is 1, the first is zero, and is left out.
  std::size_t first_row = 0;

  static Matrix identity(Limbs limbs, std::size_t first_row = 0);
  [[nodiscard]] bool is_identity() const;
};

/// The limbs for each of a pair of n limbs, with space for a cyclic product that is a little
/// longer.
constexpr std::size_t pair_room(std::size_t n) { return n + n / 8 + 2; }

/// For results of up to so many limbs.
Needs matrix_needs(std::size_t limbs);

/// pair = m^-1 pair, for a reduction m. Its needs are those of pair.size + m.size limbs. Results of
/// over `long_limbs` take a quarter more time, to save memory.
void reduce_by(Pair& pair, const Matrix& m, std::size_t long_limbs, Computation& computation);

/// m = m n, which must fit.
void multiply_by(Matrix& m, const Matrix& n, Computation& computation);

/// Cofactors (u, v) with u x - v y = g, for (x; y) = m^-1 (a; b) -> those for a and b. With one
/// wanted, v is lost.
void lift_cofactors(Pair& cofactors, const Matrix& m, std::size_t wanted, std::size_t long_limbs,
                    Computation& computation);

/// Of the numbers that go in twos, number `to` += q times the other one. Its needs are those of
/// their size and q's together.
template <std::size_t Count>
void add_multiple(Numbers<Count>& numbers, std::size_t to, ConstLimbs q, Computation& computation) {
  const std::size_t before = numbers.size;
  numbers.pad(std::min(numbers.room, before + q.size() + 1));
  Computation::Frame frame(computation);
  const Limbs product = frame.take(before + q.size());
  for (std::size_t i = to; i < Count; i += 2) {
    computation.multiply(product, numbers[i ^ 1].first(before), q);
    add(numbers[i], trimmed(product));
  }
  numbers.trim();
}

}  // namespace nttmul::detail
