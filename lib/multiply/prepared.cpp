#include "multiply/prepared.hpp"

#include <algorithm>

#include "multiply/product.hpp"

namespace nttmul::detail {

PreparedOperand::PreparedOperand(ConstLimbs b, std::size_t other_limbs, const Context& context)
    : limbs_(b.begin(), b.end()) {
  const Tuning& tuning = context.backend.tuning;
  const std::size_t shorter = std::min(b.size(), other_limbs);
  const std::size_t longer = std::max(b.size(), other_limbs);
  if (shorter == 0) return;
  if (!context.force_transform && !prefers_transform(longer, shorter, false, tuning)) return;

  plan_ = plan_prepared(other_limbs, b.size(), tuning, machine_caches());
  const Shape& shape = plan_.shape;
  const std::size_t bytes = residue_words(shape) * sizeof(Word);
  if (!context.allows(plan_.total_bytes - plan_.scratch_bytes + bytes)) return;
  transforms_ = Mapping(bytes);
  const unsigned threads = useful_threads(context.threads(), plan_.a_piece + b.size());
  transform_operand(transforms_.words(), b,
                    {.method = Method::whole, .shape = shape, .threads = threads}, context);
}

void PreparedOperand::multiply(Limbs r, ConstLimbs a, const Context& context) const {
  if (transforms_.bytes() != 0 && !a.empty()) {
    const Plan plan = replan_prepared(plan_, a.size(), context.threads(), context.memory_limit(),
                                      context.backend.tuning, machine_caches());
    const bool as_expected = a.size() <= plan.a_piece && 8 * a.size() >= 7 * plan.a_piece;
    const bool faster = as_expected || context.force_transform ||
                        plan.cost < plan_for(a.size(), limbs_.size(), false, context).cost;
    if (faster && context.allows(plan.total_bytes)) {
      return multiply_transformed(r, a, transforms_.words(), plan, context);
    }
  }
  detail::multiply(r, a, limbs_, context);
}

}  // namespace nttmul::detail
