#include "plan/partial.hpp"

#include <algorithm>

namespace nttmul::detail {
namespace {

/// Roughly, of an n x n product.
std::size_t low_product_cost(std::size_t n, const Tuning& tuning, const Caches& caches) {
  const std::size_t least = std::max(n, tuning.transform_balanced);
  const auto shape = fit_product(least, least, min_integer_primes + 1);
  return cost_of(*shape, 3, tuning, caches) / least * n;
}

}  // namespace

std::optional<PartialShape> fit_partial(std::size_t an, std::size_t bn, Part part, int transforms,
                                        bool force_transform, const Tuning& tuning,
                                        const Caches& caches) {
  const std::size_t period = part.period(an, bn);
  const auto [shorter, longer] = std::minmax(an, bn);
  // The work that the transform saves lowers its crossover in proportion.
  const auto scaled = [&](std::size_t n) {
    return n * (32 * (an + bn) / period) / (8 + 8 * transforms);
  };
  if (!force_transform && !prefers_transform(scaled(longer), scaled(shorter), false, tuning)) {
    return std::nullopt;
  }

  std::optional<PartialShape> best;
  const auto offer = [&](const Shape& shape, std::size_t limbs) {
    std::size_t cost = cost_of(shape, transforms, tuning, caches);
    if (limbs < period) cost += low_product_cost(period - limbs, tuning, caches);
    if (!best || cost < best->cost) best = {shape, limbs, cost};
  };
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    if (const auto shape = fit_product(longer, shorter, count)) offer(*shape, an + bn);
    if (period == an + bn) continue;
    const auto shape = fit_wrapped(part.wraps ? shortest_residue(period) : period, shorter, count);
    if (!shape) continue;
    offer(*shape, period_of(*shape));
    if (period_of(*shape) >= period) continue;
    if (const auto longer_shape = fit_wrapped(period, shorter, count)) {
      offer(*longer_shape, period_of(*longer_shape));
    }
  }
  if (best && !force_transform && longer >= 4 * shorter) {
    const Plan plain = plan_product({longer, shorter}, tuning, caches);
    if (plain.method == Method::streamed && plain.cost < best->cost) return std::nullopt;
  }
  return best;
}

std::optional<Plan> plan_sum(const SumProblem& sum, unsigned threads, std::size_t memory_limit,
                             const Tuning& tuning, const Caches& caches) {
  std::optional<Plan> best;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    const auto shape = fit_sum(sum.limbs, sum.short_limbs, sum.count, count);
    if (!shape) continue;
    const int transforms = static_cast<int>(2 * sum.count - sum.squares + 1);
    const std::size_t cost = cost_of(*shape, transforms, tuning, caches);
    if (!best || cost < best->cost) best = {.method = Method::whole, .shape = *shape, .cost = cost};
  }
  if (!best) return best;
  const Shape& shape = best->shape;
  best->threads = useful_threads(threads, sum.limbs);
  best->b_in_result = shape.bytes() + block_bytes <= sum.limbs * sizeof(Word);
  const std::size_t spares = (sum.count > 2 ? 2 : 1) + (best->b_in_result ? 0 : 1);
  account(*best, residue_words(shape) + spares * shape.words(), memory_limit);
  return best;
}

std::optional<Plan> plan_matrices(const MatrixProblem& problem, unsigned threads,
                                  std::size_t memory_limit, const Tuning& tuning,
                                  const Caches& caches) {
  const std::size_t operands = 2 * (problem.rows + problem.columns);
  const std::size_t results = problem.rows * problem.columns;
  const bool wraps = problem.longest_period != 0;
  // Each of the two terms rounds up to a whole coefficient, of up to three limbs.
  const std::size_t short_limbs = 2 * problem.short_limbs;
  std::optional<Plan> best;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    const auto shape = wraps ? fit_wrapped(problem.limbs, short_limbs + 6, count)
                             : fit_sum(problem.limbs, short_limbs, 2, count);
    if (!shape || (wraps && period_of(*shape) > problem.longest_period)) continue;
    const std::size_t cost = cost_of(*shape, 3, tuning, caches) * (operands + results) / 3;
    if (!best || cost < best->cost) best = {.method = Method::whole, .shape = *shape, .cost = cost};
  }
  if (!best) return best;
  best->threads = useful_threads(threads, problem.limbs);
  const std::size_t spares = results == 1 ? 2 : operands;
  account(*best, results * residue_words(best->shape) + spares * prime_stride(best->shape),
          memory_limit);
  return best;
}

}  // namespace nttmul::detail
