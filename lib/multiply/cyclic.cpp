// A transform multiplies modulo x^N - 1, so where its N coefficients fill n limbs exactly, it gives
// the product modulo 2^(64n) - 1 at half the length of the full product. For any other n, and where
// it is faster or fits the memory limit better, the full product is folded instead. An operand of
// more than n limbs is folded first.
#include "multiply/cyclic.hpp"

#include <algorithm>

#include "multiply/integer_writer.hpp"
#include "multiply/limbs.hpp"
#include "multiply/product.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail {
namespace {

/// The plan of one cyclic transform, if there is one that is faster than the full product.
std::optional<Plan> plan_wrapped(std::size_t n, std::size_t an, std::size_t bn, bool square,
                                 const Context& context) {
  const Tuning& tuning = context.backend.tuning;
  const auto shape = an + bn > n ? fit_cyclic(n) : std::nullopt;
  if (!shape) return std::nullopt;
  if (!context.force_transform) {
    const std::size_t cost = cost_of(*shape, square ? 2 : 3, tuning, machine_caches());
    const Plan full = plan_for(an, bn, square, {context.backend});
    const bool slower = full.shape.primes != 0
                            ? full.cost < cost
                            : 4 * std::min(an, bn) < n || 2 * n < tuning.transform_balanced;
    if (slower) return std::nullopt;
  }
  return plan_whole(*shape, context.problem(an, bn, square), n);
}

/// The plan of the full product, in what the limit leaves beside `reserved` bytes.
Plan plan_full(std::size_t an, std::size_t bn, bool square, std::size_t reserved,
               const Context& context) {
  Problem problem = context.problem(an, bn, square);
  if (problem.memory_limit != 0) {
    problem.memory_limit = std::max(problem.memory_limit, reserved + 1) - reserved;
  }
  return plan_product(problem, context.backend.tuning, machine_caches());
}

}  // namespace

void fold(Limbs r, ConstLimbs x) {
  const std::size_t n = std::min(r.size(), x.size());
  assign(r, x.first(n));
  for (std::size_t at = n; at < x.size(); at += n) {
    add_cyclic(r, x.subspan(at, std::min(n, x.size() - at)));
  }
}

void multiply_cyclic(Limbs r, ConstLimbs a, ConstLimbs b, const Context& context) {
  if (a.size() < b.size()) std::swap(a, b);
  if (b.empty()) return fold(r, b);
  const std::size_t n = r.size();
  const std::size_t an = std::min(a.size(), n);
  const std::size_t bn = std::min(b.size(), n);
  const bool square = same(a, b);
  const std::size_t folded = (a.size() > n ? n : 0) + (b.size() > n && !square ? n : 0);

  std::optional<Plan> plan = plan_wrapped(n, an, bn, square, context);
  std::size_t full = 0;
  if (!plan || !context.allows(plan->total_bytes + folded * sizeof(Word))) {
    const std::size_t wrapped_bytes = plan ? plan->total_bytes : never;
    full = an + bn > n ? an + bn : 0;
    plan = plan_full(an, bn, square, (folded + full) * sizeof(Word), context);
    context.require(folded * sizeof(Word) +
                    std::min(wrapped_bytes, full * sizeof(Word) + plan->total_bytes));
  }

  HeapWords temporary(folded + full);
  const auto reduced = [&](ConstLimbs x) -> ConstLimbs {
    if (x.size() <= n) return x;
    const Limbs copy = temporary.take(n);
    fold(copy, x);
    return copy;
  };
  a = reduced(a);
  b = square ? a : reduced(b);
  if (full != 0) {
    const Limbs product = temporary.take(full);
    multiply_by_plan(product, a, b, *plan, context);
    fold(r, product);
  } else {
    const std::size_t written = std::min(n, an + bn);
    multiply_by_plan(r.first(written), a, b, *plan, context);
    std::ranges::fill(r.subspan(written), 0);
  }
  if (std::ranges::all_of(r, [](Word limb) { return limb == ~Word{0}; })) std::ranges::fill(r, 0);
}

std::size_t next_cyclic_size(std::size_t n, const Tuning& tuning) {
  const std::size_t fit = next_cyclic_fit(n);
  // The shortest cyclic transform does not pay for operands far shorter than itself.
  return 2 * n < tuning.transform_balanced || 4 * fit > 6 * n ? n : fit;
}

}  // namespace nttmul::detail
