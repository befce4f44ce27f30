// The terms go in groups, longest first. A group is added up in the transform domain, so that it
// takes one inverse transform and one CRT. A term joins it if that costs less than its own product.
//
// The CRT has no negative coefficients. So a term of the other sign than its group's takes the
// complement of b, of bn limbs: -ab = a (B^bn - 1 - b) - a B^bn + a. The sum is kept in two's
// complement.
#include "arithmetic/product_sum.hpp"

#include <array>

#include "plan/partial.hpp"

namespace nttmul::detail {
namespace {

/// Beyond these a group gains little, and its coefficients and its copies grow.
constexpr std::size_t max_group = 32;
constexpr std::size_t max_complements = 2;

bool is_transformed(const SignedProduct& term, const Context& context) {
  return context.force_transform ||
         prefers_transform(term.a.size(), term.b.size(), false, context.backend.tuning);
}

struct Group {
  std::span<const SignedProduct> terms;
  std::size_t limbs = 0;  ///< of the longest
  Plan plan{};            ///< of two terms or more
};

/// Moves the next group to the front.
Group next_group(std::span<SignedProduct> terms, const Context& context) {
  Group group{terms.first(1), terms[0].limbs()};
  const SignedProduct& first = terms[0];
  if (!is_transformed(first, context)) return group;
  const auto cost_alone = [&](const SignedProduct& term) {
    return plan_for(term.a.size(), term.b.size(), same(term.a, term.b), context).cost;
  };
  group.plan.cost = cost_alone(first);
  SumProblem sum{first.limbs(), first.b.size(), 1, same(first.a, first.b) ? 1U : 0U};
  std::size_t complements = 0;
  for (std::size_t i = 1; i < std::min(terms.size(), max_group); ++i) {
    const SignedProduct& term = terms[i];
    const bool opposite = term.negative != first.negative;
    if (!is_transformed(term, context) || (opposite && complements == max_complements)) continue;
    const SumProblem larger{std::max(sum.limbs, term.limbs()), sum.short_limbs + term.b.size(),
                            sum.count + 1,
                            sum.squares + (same(term.a, term.b) && !opposite ? 1 : 0)};
    const auto plan = plan_sum(larger, context.threads(), context.memory_limit(),
                               context.backend.tuning, machine_caches());
    if (!plan || !context.allows(plan->total_bytes)) continue;
    if (plan->cost >= group.plan.cost + cost_alone(term) && !context.force_transform) continue;
    std::swap(terms[sum.count], terms[i]);
    sum = larger;
    complements += opposite ? 1 : 0;
    group = {terms.first(sum.count), sum.limbs, *plan};
  }
  return group;
}

/// r = the group's sum, with its first term taken as positive, modulo B^r.size().
void add_up(Limbs r, const Group& group, Computation& computation) {
  const SignedProduct& first = group.terms[0];
  if (group.terms.size() == 1) {
    computation.multiply(r.first(first.limbs()), first.a, first.b);
    return assign(r, r.first(first.limbs()));
  }
  Computation::Frame frame(computation);
  std::array<Factors, max_group> factors;
  std::size_t count = 0;
  std::size_t work = 0;
  for (const SignedProduct& term : group.terms) {
    factors[count++] = {term.a, term.b};
    work += term.limbs();
    if (term.negative == first.negative) continue;
    const Limbs complement = frame.take(term.b.size());
    mpn_com(complement.data(), term.b.data(), std::ssize(complement));
    factors[count - 1].b = complement;
  }
  computation.step(work, [&](const Context& context) {
    sum_by_plan(r.first(group.limbs + 1), std::span(factors).first(count), group.plan, context);
  });
  assign(r, r.first(group.limbs + 1));
  for (const SignedProduct& term : group.terms) {
    if (term.negative == first.negative) continue;
    add(r, term.a);
    subtract(r.subspan(term.b.size()), term.a);
  }
}

/// A total in two's complement, whose terms come longest first. A carry that leaves the limbs in
/// which they lie is counted until they are half as long, or it could run through all the others
/// for each term.
class Total {
 public:
  explicit Total(Limbs limbs) : limbs_(limbs), open_(limbs.size()) {}

  /// Adds or subtracts x, which is in two's complement and is lost.
  void include(Limbs x, bool subtracts) {
    if (2 * x.size() < open_ || x.size() > open_) settle(x.size());
    if (take_sign(x) != subtracts) {
      carry_ -= static_cast<std::int64_t>(subtract(limbs_.first(open_), x));
    } else {
      carry_ += static_cast<std::int64_t>(add(limbs_.first(open_), x));
    }
  }

  ConstLimbs value() {
    settle(open_);
    return limbs_;
  }

 private:
  void settle(std::size_t open) {
    if (open_ != limbs_.size()) add_signed(limbs_.subspan(open_), carry_);
    carry_ = 0;
    open_ = open;
  }

  Limbs limbs_;
  std::size_t open_;
  std::int64_t carry_ = 0;
};

}  // namespace

bool sum_products(Limbs r, std::span<SignedProduct> terms, const Context& context) {
  std::ranges::sort(terms, std::greater{}, &SignedProduct::limbs);
  std::size_t work = 0;
  for (const SignedProduct& term : terms) work += term.limbs();
  const std::size_t complements = max_complements * (r.size() / 2);
  Computation computation(context, {2 * r.size() + complements, r.size(), work},
                          terms.size_bytes());
  Computation::Frame frame(computation);

  // The total takes the first term as positive.
  const bool flipped = terms[0].negative;
  Group group = next_group(terms, computation.context());
  const Limbs first = group.terms.size() == terms.size() ? r : frame.take(r.size());
  add_up(first, group, computation);
  Total total(first);
  while (!(terms = terms.subspan(group.terms.size())).empty()) {
    group = next_group(terms, computation.context());
    Computation::Frame inner(computation);
    const Limbs sum = inner.take(group.limbs + 1);
    add_up(sum, group, computation);
    total.include(sum, terms[0].negative != flipped);
  }
  assign(r, total.value());
  computation.finish();
  return take_sign(r) != flipped;
}

}  // namespace nttmul::detail
