// Plans for the products that division, roots and conversion are made of: those of which only a
// part is wanted, and sums.
#pragma once

#include <optional>

#include "plan/plan.hpp"

namespace nttmul::detail {

/// What is wanted of a product. B is 2^64.
struct Part {
  std::size_t low = 0;
  std::size_t high = never;
  bool wraps = false;

  static constexpr Part whole() { return {}; }

  /// The limbs from `low` to before `high`. As a number modulo B^(high - low) they may be off by
  /// one; if `high` is the product's end they are right or one too small.
  static constexpr Part limbs(std::size_t low, std::size_t high = never) { return {low, high}; }

  /// The product modulo B^m - 1, for an m near `size`. Cyclic shapes lie about a quarter apart, so
  /// m may fall short, if it is cheaper to find the low size - m limbs by a product of their own.
  static constexpr Part residue(std::size_t size) { return {0, size, true}; }

  /// The shortest cyclic product that gives it all. What wraps around must land below `low`.
  [[nodiscard]] constexpr std::size_t period(std::size_t an, std::size_t bn) const {
    const std::size_t all = an + bn;
    return std::min(all, wraps ? high : std::max({high, all - low, an, bn}));
  }
};

constexpr std::size_t shortest_residue(std::size_t size) { return size - size / 4; }

struct PartialShape {
  Shape shape;
  std::size_t period;  ///< the limbs at which it wraps around; if it must not, those that it holds
  std::size_t cost;
};

/// The cheapest shape for that part of an an x bn product that takes so many of its three
/// transforms. None, if the plain product is faster.
std::optional<PartialShape> fit_partial(std::size_t an, std::size_t bn, Part part, int transforms,
                                        bool force_transform, const Tuning& tuning,
                                        const Caches& caches);

/// Products that are added in the transform domain.
struct SumProblem {
  std::size_t limbs = 0;        ///< of the longest
  std::size_t short_limbs = 0;  ///< of their shorter operands together
  std::size_t count = 0;
  std::size_t squares = 0;
};

/// One inverse transform for the whole sum, into `limbs` + 1 limbs. None, if it is too long.
std::optional<Plan> plan_sum(const SumProblem& sum, unsigned threads, std::size_t memory_limit,
                             const Tuning& tuning, const Caches& caches);

/// A product of a `rows` x 2 and a 2 x `columns` matrix, with at most two of either.
struct MatrixProblem {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t short_limbs = 0;  ///< of the entries of the matrix that has the shorter ones
  std::size_t limbs = 0;        ///< of the longest product of two entries

  /// If not 0, the results are wanted modulo B^m - 1, for any m from `limbs` up to this.
  std::size_t longest_period = 0;
};

inline constexpr std::size_t max_matrix_operands = 8;

/// One transform for each operand, and one inverse for each result. None, if it is too long. The
/// plan of a single result is that of a sum.
std::optional<Plan> plan_matrices(const MatrixProblem& problem, unsigned threads,
                                  std::size_t memory_limit, const Tuning& tuning,
                                  const Caches& caches);

/// The limbs at which a cyclic shape wraps around.
constexpr std::size_t period_of(const Shape& shape) {
  return shape.coefficients() / 64 * shape.bits;
}

}  // namespace nttmul::detail
