// Newton's and Barrett's methods often know the high part of a product, or do not need its low
// part. A product modulo B^m - 1 then gives the wanted limbs with a shorter transform, as long as
// what wraps around misses them or can be subtracted. A factor that serves several products keeps
// its transform if the memory allows; wherever no transform fits, the full product is used.
#include "arithmetic/factor.hpp"

#include "multiply/cyclic.hpp"
#include "multiply/integer_writer.hpp"

namespace nttmul::detail {
namespace {

std::optional<PartialShape> fit_for(std::size_t an, std::size_t bn, Part part, int transforms,
                                    const Computation& computation) {
  if (an == 0 || (needs_no_plan(an, bn) && !computation.forces_transform())) return std::nullopt;
  return fit_partial(an, bn, part, transforms, computation.forces_transform(),
                     computation.backend().tuning, machine_caches());
}

/// x, or a shorter number that is congruent to it modulo B^m - 1.
ConstLimbs folded(ConstLimbs x, std::size_t m, Computation::Frame& frame) {
  if (x.size() <= m) return x;
  const Limbs copy = frame.take(m);
  fold(copy, x);
  return copy;
}

/// r = x - r, modulo B^r.size(), where only the first `size` limbs of r count.
void subtract_low(Limbs r, std::size_t size, ConstLimbs x) {
  x = x.first(std::min(r.size(), x.size()));
  mpn_sub(r.data(), x.data(), std::ssize(x), r.data(),
          static_cast<mp_size_t>(std::min(size, x.size())));
  std::ranges::fill(r.subspan(x.size()), 0);
}

}  // namespace

Factor::Factor(ConstLimbs b, std::size_t other_limbs, Part part, Keep keep,
               Computation& computation)
    : limbs_(b), other_limbs_(other_limbs) {
  if (keep == Keep::nowhere) return;
  const auto fit = fit_for(other_limbs, b.size(), part, 2, computation);
  if (!fit) return;
  // Like a square, a product by it has no second operand to transform.
  Plan plan = plan_whole(fit->shape, computation.context().problem(other_limbs, b.size(), true),
                         fit->period);
  const std::size_t bytes = round_up(residue_words(fit->shape) * sizeof(Word), page_bytes);
  Workspace& workspace = computation.workspace();
  // Memory of its own comes on top of all the scratch that earlier products have touched.
  const std::size_t touched = keep == Keep::apart ? workspace.used_bytes() : 0;
  if (!computation.can_keep(bytes, std::max(plan.total_bytes, touched))) return;

  if (keep == Keep::apart) own_ = Mapping(bytes);
  Word* const words =
      keep == Keep::apart ? own_.words() : workspace.scratch(bytes + plan.scratch_bytes);
  plan.scratch_bytes = 0;
  Computation::Frame frame(computation);
  b = folded(b, fit->period, frame);
  computation.step(b.size() / 2,
                   [&](const Context& context) { transform_operand(words, b, plan, context); });
  fit_ = fit;
  if (keep == Keep::apart) {
    computation.count_kept(bytes);
  } else {
    holder_ = &workspace;
    offset_ = workspace.held_bytes();
    workspace.hold(offset_ + bytes);
  }
}

Factor::~Factor() {
  if (holder_ != nullptr) holder_->hold(offset_);
}

Limbs Factor::multiply(Limbs room, ConstLimbs a, Part part, Computation& computation) const {
  const Limbs product = room.first(a.size() + limbs_.size());
  const std::size_t period = part.period(a.size(), limbs_.size());
  const bool prepared = fit_ && a.size() <= other_limbs_ && 8 * a.size() >= other_limbs_ &&
                        fit_->period >= (part.wraps ? shortest_residue(period) : period);
  const auto fit =
      prepared ? fit_
               : fit_for(a.size(), limbs_.size(), part, same(a, limbs_) ? 2 : 3, computation);
  const auto written =
      fit ? transform(product, a, part, *fit, prepared, computation) : std::nullopt;
  if (!written) computation.multiply(product, a, limbs_);
  if (part.wraps) return written.value_or(product);
  return product.first(std::min(part.high, product.size())).subspan(part.low);
}

std::optional<Limbs> Factor::transform(Limbs product, ConstLimbs a, Part part,
                                       const PartialShape& fit, bool prepared,
                                       Computation& computation) const {
  const Limbs r = product.first(std::min(product.size(), fit.period));
  const Context limits = computation.context();
  Plan plan = plan_whole(
      fit.shape, limits.problem(a.size(), limbs_.size(), prepared || same(a, limbs_)), r.size());
  if (!limits.allows(plan.total_bytes)) return std::nullopt;
  if (!part.wraps) {
    plan.window_begin = part.low;
    plan.window_end = std::min(part.high, r.size());
  }

  Computation::Frame frame(computation);
  const ConstLimbs x = folded(a, r.size(), frame);
  const ConstLimbs y = prepared || same(a, limbs_) ? x : folded(limbs_, r.size(), frame);
  computation.step(product.size(), [&](const Context& context) {
    if (!prepared) return multiply_by_plan(r, x, y, plan, context);
    computation.workspace().scratch(plan.scratch_bytes);  // first, as it may move what is held
    Word* const words =
        holder_ == nullptr ? own_.words() : holder_->held() + offset_ / sizeof(Word);
    multiply_transformed(r, x, words, plan, context);
  });
  return r;
}

Limbs Factor::subtract_from(ConstLimbs x, Limbs room, ConstLimbs a,
                            Computation& computation) const {
  const std::size_t size = limbs_.size() + 1;
  const Limbs residue = multiply(room, a, Part::residue(size), computation);
  const Limbs difference = room.first(size);
  const std::size_t m = residue.size();
  if (m == a.size() + limbs_.size() || x.size() < m) {
    // Nothing has wrapped around, as the product is at most x. Its low limbs decide.
    subtract_low(difference, m, x);
    return difference;
  }
  subtract(residue, mpn_sub_n(residue.data(), x.data(), residue.data(), std::ssize(residue)));
  for (std::size_t at = m; at < x.size(); at += m) {
    add_cyclic(residue, x.subspan(at, std::min(m, x.size() - at)));
  }
  if (m < size) {
    // The difference is the residue plus t (B^m - 1), and its low limbs give t.
    const std::size_t count = size - m;
    const ConstLimbs u = a.first(std::min(count, a.size()));
    const ConstLimbs v = limbs_.first(count);
    Computation::Frame frame(computation);
    const Limbs low = frame.take(u.size() + v.size());
    computation.multiply(low, u, v);
    subtract_low(low.first(count), count, x);
    const Limbs t = difference.subspan(m);
    mpn_sub_n(t.data(), residue.data(), low.data(), std::ssize(t));
    move_limbs(low, t);
    subtract(difference, low.first(count));
  }
  if (difference.back() == ~Word{0}) std::ranges::fill(difference, 0);  // B^m - 1 stands for zero
  return difference;
}

}  // namespace nttmul::detail
