// The plain product of two integers. Arguments are checked by the adapters.
#pragma once

#include <gmp.h>

#include "multiply/context.hpp"
#include "multiply/convolution.hpp"
#include "runtime/lease.hpp"

namespace nttmul::detail {

/// r = a * b, for 1 <= bn <= an.
inline void multiply_by_gmp(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn) {
  if (a == b && an == bn) [[unlikely]] {
    mpn_sqr(r, a, static_cast<mp_size_t>(an));
  } else if (an == bn) {
    mpn_mul_n(r, a, b, static_cast<mp_size_t>(an));
  } else {
    mpn_mul(r, a, static_cast<mp_size_t>(an), b, static_cast<mp_size_t>(bn));
  }
}

/// The same by one call of GMP or of the schoolbook, within the latter's limits if it is preferred.
inline void multiply_basecase(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn,
                              const Backend& backend) {
  if (prefers_schoolbook(an, bn, a == b && an == bn, backend.tuning)) [[unlikely]] {
    backend.kernels->schoolbook(r, a, an, b, bn);
  } else {
    multiply_by_gmp(r, a, an, b, bn);
  }
}

/// Below this, a product needs no plan and no memory on any back end.
inline constexpr std::size_t unplanned_limbs = 64;

/// Nor does a longer one by a few limbs, where the plan would be a good part of the time.
constexpr bool needs_no_plan(std::size_t an, std::size_t bn) {
  static_assert(std::has_single_bit(unplanned_limbs));
  if (((an - 1) | (bn - 1)) < unplanned_limbs) [[likely]]
    return true;
  return std::min(an, bn) - 1 < unplanned_limbs / 4 && std::max(an, bn) <= schoolbook_max_long;
}

/// For operands in either order of size, neither empty. It may exceed the memory limit.
Plan plan_for(std::size_t an, std::size_t bn, bool square, const Context& context);

/// r = a * b, for any lengths.
void multiply(Limbs r, ConstLimbs a, ConstLimbs b, const Context& context);

/// The same, without even a plan where none is needed.
inline void multiply_directly(Limbs r, ConstLimbs a, ConstLimbs b, const Context& context) {
  if (a.size() < b.size()) std::swap(a, b);
  if (!needs_no_plan(a.size(), b.size())) return multiply(r, a, b, context);
  static_cast<void>(context.threads());  // a bad setting is an error at any size
  multiply_basecase(r.data(), a.data(), a.size(), b.data(), b.size(), context.backend);
}

/// The same by a given plan, for a no shorter than b.
void multiply_by_plan(Limbs r, ConstLimbs a, ConstLimbs b, const Plan& plan,
                      const Context& context);

/// r = the sum of two or more products, by a plan from plan_sum.
void sum_by_plan(Limbs r, std::span<const Factors> terms, const Plan& plan, const Context& context);

/// The entries of a product of matrices, row by row, by a plan from plan_matrices. The operands are
/// the left rows and then the right columns, of two entries each. The results may lie on them.
void multiply_matrices_by_plan(std::span<const Limbs> results, std::span<const ConstLimbs> operands,
                               std::size_t rows, const Plan& plan, const Context& context);

/// Writes the residue_words(plan.shape) words of b's transforms. It takes the plan's scratch, of
/// which it needs only the buffers of a packed shape.
void transform_operand(Word* transforms, ConstLimbs b, const Plan& plan, const Context& context);

/// r = a * the operand whose transforms these are, by a plan of their shape.
void multiply_transformed(Limbs r, ConstLimbs a, Word* transforms, const Plan& plan,
                          const Context& context);

}  // namespace nttmul::detail
