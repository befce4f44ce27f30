// From sizes to the cheapest shapes that multiply exactly. Integer arithmetic throughout, so that
// planning cannot disturb the caller's floating-point state.
#pragma once

#include <cstddef>
#include <optional>

#include "plan/shape.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {

/// The bytes of cache of the running machine.
struct Caches {
  std::size_t level2 = std::size_t{1} << 20;
  std::size_t level3 = std::size_t{32} << 20;
};

/// The coefficients of `bits` bits in so many limbs.
constexpr std::size_t coefficients_in(std::size_t limbs, int bits) {
  return ceil_div(64 * limbs, bits);
}

/// The most terms that a coefficient of an integer product may be the sum of.
std::size_t max_terms(int prime_count, int bits);

/// The smallest shape of at most `row_limit` rows (16 or 32) that holds so many coefficients.
Shape shape_holding(std::size_t coefficients, int prime_count, int bits, int row_limit);

/// Long rows take more levels in one sweep over memory; short ones are better kept in registers.
int row_limit_for(std::size_t coefficients);

/// The smallest shape for an an x bn product, bn <= an, unless there are too few primes for one.
std::optional<Shape> fit_product(std::size_t an, std::size_t bn, int prime_count);

/// The same for a sum of `count` products, none longer than `limbs`, whose shorter operands have
/// `short_limbs` together.
std::optional<Shape> fit_sum(std::size_t limbs, std::size_t short_limbs, std::size_t count,
                             int prime_count);

/// The shortest cyclic shape of at least n limbs, for a shorter operand of bn limbs. Its
/// coefficients are as wide as they can be, so that the operands have the fewest.
std::optional<Shape> fit_wrapped(std::size_t n, std::size_t bn, int prime_count);

/// The shape whose coefficients fill n limbs exactly, if it is faster than a full product.
std::optional<Shape> fit_cyclic(std::size_t n);

/// The least size from n up at which a cyclic shape has no bits to spare.
std::size_t next_cyclic_fit(std::size_t n);

/// The same shape with its residues packed, unless its rows are too short for that.
std::optional<Shape> pack(Shape shape, const Caches& caches);

/// The time, in picoseconds, of a product that takes so many of its three transforms.
std::size_t cost_of(const Shape& shape, int transforms, const Tuning& tuning, const Caches& caches);

}  // namespace nttmul::detail
