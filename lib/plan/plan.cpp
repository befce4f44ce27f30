// The choice of a plan. A product is one of three kinds: below the crossover it goes to GMP or the
// schoolbook, whole or in tiles; above it, it is one transform, or a stream of pieces of a past the
// transform of b. Each kind has several shapes, packed or not. The fastest within a budget of
// memory wins, and plan/budget.hpp says what the budgets are.
#include "plan/plan.hpp"

#include <algorithm>
#include <bit>

#include "plan/budget.hpp"
#include "plan/primes.hpp"

namespace nttmul::detail {
namespace {

/// To meet a memory limit, b is cut into at most so many pieces; tiles take quadratic time, so
/// they serve only up to so many limbs.
constexpr std::size_t max_b_pieces = 16;
constexpr std::size_t max_tiled_limbs = 8192;

/// GMP takes up to 140 KiB of stack for these.
constexpr bool gmp_needs_deep_stack(std::size_t an, std::size_t bn) {
  return gmp_heap_bytes(an, bn) != 0 && 2 * an >= 5 * bn;
}

/// The threads share each transform.
void share_transforms(Plan& plan) {
  plan.workers = 1;
  plan.threads = useful_threads(plan.threads, plan.a_piece + plan.b_piece);
}

/// Pieces of a go to one thread each, if they are short enough to wait for, and are either many
/// or too short to share.
void share_pieces(Plan& plan, std::size_t an) {
  const std::size_t pieces = ceil_div(an, plan.a_piece);
  const bool many = pieces >= 4 * std::size_t{plan.threads};
  if (plan.a_piece > slice_limbs || (!many && plan.a_piece >= 4 * limbs_per_thread) ||
      pieces == 1) {
    share_transforms(plan);
  } else {
    plan.threads = plan.workers =
        static_cast<unsigned>(std::min<std::size_t>(plan.threads, pieces));
  }
}

std::size_t piece_words(const Plan& plan) {
  return plan.workers * plan.worker_words() + plan.slices() * plan.b_piece;
}

/// Collects plans, and keeps the cheapest within the budget, or else the smallest.
class Planner {
 public:
  /// `aim` is a second budget, for the plan as one thread would run it.
  Planner(const Problem& problem, const Tuning& tuning, const Caches& caches,
          std::size_t aim = never)
      : problem_(problem),
        tuning_(tuning),
        caches_(caches),
        threads_(useful_threads(problem.threads, problem.an + problem.bn)),
        budget_(std::min(problem.memory_limit == 0 ? never : problem.memory_limit, never - 1)),
        aim_(aim) {
    budget_ = std::min(budget_, most_bytes(problem.an, problem.bn));
    best_.total_bytes = never;
  }

  [[nodiscard]] const Plan& best() const { return best_; }
  [[nodiscard]] bool satisfied() const { return satisfied_; }

  void try_whole() {
    for_each_shape(problem_.an, problem_.bn, [&](const Shape& shape) {
      const std::size_t cost = cost_of(shape, problem_.square ? 2 : 3, tuning_, caches_);
      if (satisfied() && cost >= best_.cost) return;
      Plan plan = plan_whole(shape, problem_, problem_.an + problem_.bn);
      plan.cost = cost;
      if (plan.threads > 1 && plan.prime_groups == 1)
        plan.cost += shape.primes * shape.blocks() * sharing_cost;
      if (!satisfied() || plan.cost < best_.cost) keep(plan);
    });
  }

  /// Each thread of a packed plan has a buffer, so fewer threads may fit where all do not.
  void try_whole_on_fewer_threads() {
    for_each_shape(problem_.an, problem_.bn, [&](const Shape& shape) {
      if (!shape.packed()) return;
      for (Problem fewer = problem_;
           (fewer.threads = std::min(fewer.threads, threads_) - 1) != 0;) {
        Plan plan = plan_whole(shape, fewer, problem_.an + problem_.bn);
        if (plan.total_bytes > budget_) continue;
        plan.cost =
            cost_of(shape, problem_.square ? 2 : 3, tuning_, caches_) / plan.threads * threads_;
        if (!satisfied() || plan.cost < best_.cost) keep(plan);
        return;
      }
    });
  }

  /// Pieces of a from as long as a piece of b to 16 times that, all equal. Their lengths double, or
  /// go in finer steps where the longest that fits is wanted.
  void try_streamed(std::size_t b_pieces) {
    const std::size_t b_piece = ceil_div(problem_.bn, b_pieces);
    for (std::size_t length = b_piece; length <= 16 * b_piece;
         length += aim_ == never ? length : ceil_div(length, 16)) {
      const std::size_t a_pieces = ceil_div(problem_.an, std::max(length, min_streamed_limbs));
      const std::size_t a_piece = std::max(b_piece, ceil_div(problem_.an, a_pieces));
      for_each_shape(a_piece, b_piece, [&](const Shape& shape) {
        Plan plan{Method::streamed, shape, a_piece, b_piece, threads_};
        const std::size_t piece_cost = cost_of(shape, 2, tuning_, caches_);
        plan.cost = b_pieces * (a_pieces * (piece_cost + (a_piece + b_piece) * copy_cost) +
                                cost_of(shape, 3, tuning_, caches_) - piece_cost);
        offer_in_pieces(plan, residue_words(shape));
      });
    }
  }

  void try_tiled(std::size_t a_piece, std::size_t b_piece) {
    offer_in_pieces({Method::tiled, {}, a_piece, std::min(b_piece, problem_.bn), threads_}, 0);
  }

  void try_basecase(std::size_t heap_bytes) { keep({.total_bytes = heap_bytes}); }
  void try_gmp() { keep({.method = Method::gmp}); }

 private:
  /// Under an aim, as under a limit, a plan in pieces spends no room on whole huge pages.
  [[nodiscard]] std::size_t limit() const { return aim_ == never ? problem_.memory_limit : aim_; }

  template <class Visit>
  void for_each_shape(std::size_t an, std::size_t bn, Visit visit) const {
    const int most = an + bn < few_primes_limbs ? 4 : max_primes;
    for (int count = min_integer_primes; count <= most; ++count) {
      const auto shape = fit_product(an, bn, count);
      if (!shape) continue;
      visit(*shape);
      if (const auto packed = pack(*shape, caches_)) visit(*packed);
    }
  }

  /// With a worker for each thread if there is room, and with one worker if not.
  void offer_in_pieces(Plan plan, std::size_t shared_words) {
    plan.accumulates = plan.b_piece < problem_.bn;
    share_pieces(plan, problem_.an);
    account(plan, shared_words + piece_words(plan), limit());
    if (plan.total_bytes > budget_) share_transforms(plan);
    plan.cost = plan.cost / plan.threads * threads_;
    offer(plan, shared_words + piece_words(plan));
  }

  void offer(Plan plan, std::size_t words) {
    if (satisfied() && plan.cost >= best_.cost) return;
    account(plan, words, limit());
    keep(plan);
  }

  void keep(const Plan& plan) {
    const bool fits = plan.total_bytes <= budget_ && (aim_ == never || plan.lone_bytes() <= aim_);
    if (fits || (!satisfied_ && plan.total_bytes < best_.total_bytes)) best_ = plan;
    satisfied_ = satisfied_ || fits;
  }

  const Problem& problem_;
  const Tuning& tuning_;
  const Caches& caches_;
  unsigned threads_;
  std::size_t budget_;
  std::size_t aim_;
  Plan best_;
  bool satisfied_ = false;
};

/// The plan, or one that meets the aims in plan/budget.hpp.
Plan made_lean(Plan plan, const Problem& problem, const Tuning& tuning, const Caches& caches) {
  // Packed residues pass between the threads' caches, which the group lean/threads shows to be
  // dear.
  const bool shared = plan.threads > 1 && problem.an < unbalanced_ratio * problem.bn;
  const bool slow = shared || (problem.square && !tuning.lean_squares);
  if (problem.lean == Lean::no || (problem.lean == Lean::unless_slow && slow)) return plan;
  const std::size_t promised = balanced_bytes(problem.an, problem.bn);
  if (plan.lone_bytes() > promised) {
    Planner planner(problem, tuning, caches, promised);
    planner.try_whole();
    if (planner.satisfied()) plan = planner.best();
  }
  const std::size_t aim = gmp_like_bytes(problem.an, problem.bn, problem.square);
  if (plan.lone_bytes() <= aim) return plan;
  Planner planner(problem, tuning, caches, aim);
  planner.try_whole();
  planner.try_streamed(1);
  return planner.satisfied() ? planner.best() : plan;
}

}  // namespace

void account(Plan& plan, std::size_t words, std::size_t memory_limit) {
  // Whole huge pages are worth their waste between one that is a quarter used and eight.
  const std::size_t bytes = words * sizeof(Word) + plan.buffer_bytes();
  const bool huge =
      memory_limit == 0 && bytes >= huge_page_bytes / 4 && bytes < 8 * huge_page_bytes;
  plan.scratch_bytes = huge ? round_up(bytes, huge_page_bytes) : round_up(bytes, page_bytes);
  plan.total_bytes = plan.scratch_bytes + bookkeeping_bytes;
  if (plan.shape.primes != 0) {
    plan.total_bytes += table_bytes(plan.shape.primes, roots_stored(plan.shape));
  }
  plan.total_bytes += plan.tile_heap_bytes();
}

Plan plan_whole(const Shape& shape, const Problem& problem, std::size_t result_limbs) {
  Plan plan{Method::whole, shape, problem.an, problem.bn,
            useful_threads(problem.threads, result_limbs)};
  const bool grouped = shape.primes % plan.threads == 0 && result_limbs < lean_limbs &&
                       problem.memory_limit == 0 && !problem.watched && !shape.packed();
  const int groups = plan.prime_groups = grouped ? static_cast<int>(plan.threads) : 1;
  plan.b_in_result = groups == 1 && shape.bytes() + block_bytes <= result_limbs * sizeof(Word);
  const std::size_t spares = problem.square || plan.b_in_result ? 0 : groups;
  account(plan, residue_words(shape) + spares * shape.words(), problem.memory_limit);
  return plan;
}

Plan plan_product(const Problem& problem, const Tuning& tuning, const Caches& caches) {
  const std::size_t an = problem.an;
  const std::size_t bn = problem.bn;
  Planner planner(problem, tuning, caches);
  const bool schoolbook = prefers_schoolbook(an, bn, problem.square, tuning);
  const bool allocates = !schoolbook && gmp_heap_bytes(an, bn) != 0;
  if (problem.force_transform || prefers_transform(an, bn, problem.square, tuning) ||
      (allocates && problem.on_worker)) {
    planner.try_whole();
    if (an >= 4 * bn && an >= 4 * min_streamed_limbs) planner.try_streamed(1);
    if (planner.satisfied()) return made_lean(planner.best(), problem, tuning, caches);
    planner.try_whole_on_fewer_threads();
    for (std::size_t pieces = 1; pieces <= max_b_pieces; ++pieces) planner.try_streamed(pieces);
  } else if (allocates && useful_threads(problem.threads, an + bn) > 1) {
    planner.try_streamed(1);  // GMP's tiles could not go to the workers
  } else {
    const bool interrupted =
        an > slice_limbs && an > 16 * bn && (problem.watched || problem.threads > 1);
    if (!schoolbook && !interrupted && gmp_needs_deep_stack(an, bn)) {
      planner.try_tiled(2 * bn, bn);
    } else if (!schoolbook && !interrupted) {
      planner.try_basecase(gmp_heap_bytes(an, bn));
    } else if (an <= schoolbook_max_long) {
      planner.try_basecase(0);
    } else if (!allocates) {
      planner.try_tiled(schoolbook_max_long, bn);
    } else {
      planner.try_streamed(1);
    }
  }
  if (!planner.satisfied() && bn <= max_tiled_limbs && !problem.force_transform) {
    planner.try_tiled(256, 128);
    if (!planner.satisfied() && gmp_heap_bytes(an, bn) == 0) planner.try_gmp();
  }
  return planner.best();
}

Plan plan_prepared(std::size_t an, std::size_t bn, const Tuning& tuning, const Caches& caches) {
  Plan best{.cost = never};
  for (std::size_t length = an; length == an || length >= std::max(bn, min_streamed_limbs);
       length /= 2) {
    const std::size_t pieces = ceil_div(an, length);
    const std::size_t a_piece = ceil_div(an, pieces);
    for (int count = min_integer_primes; count <= max_primes; ++count) {
      const auto shape = fit_product(std::max(a_piece, bn), std::min(a_piece, bn), count);
      if (!shape) continue;
      Plan plan{Method::streamed, *shape, a_piece, bn};
      plan = replan_prepared(plan, an, 1, 0, tuning, caches);
      if (plan.cost < best.cost) best = plan;
    }
  }
  return best;
}

Plan replan_prepared(const Plan& prepared, std::size_t an, unsigned threads,
                     std::size_t memory_limit, const Tuning& tuning, const Caches& caches) {
  Plan plan = prepared;
  const std::size_t pieces = ceil_div(an, plan.a_piece);
  plan.method = pieces == 1 ? Method::whole : Method::streamed;
  plan.threads = useful_threads(threads, an + plan.b_piece);
  share_pieces(plan, an);
  plan.cost = pieces * cost_of(plan.shape, 2, tuning, caches);
  if (pieces > 1) plan.cost += pieces * (plan.a_piece + plan.b_piece) * copy_cost;
  account(plan, pieces == 1 ? residue_words(plan.shape) : piece_words(plan), memory_limit);
  return plan;
}

}  // namespace nttmul::detail
