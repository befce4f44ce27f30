// A staged plan is a shape, a cut of it into rows and panels, and the sizes of its slabs and
// stripes. There are few enough to price them all.
#include "plan/staged.hpp"

#include <algorithm>
#include <bit>
#include <nttmul/nttmul.hpp>
#include <numeric>
#include <vector>

#include "plan/budget.hpp"

namespace nttmul::detail {
namespace {

constexpr std::size_t page_words = page_bytes / sizeof(Word);

/// The shapes that hold every limb of the product, one for each count of primes that can.
std::vector<Shape> staged_shapes(const Problem& problem) {
  // Two levels of columns, and rows of four panels of eight columns.
  constexpr int least_depth = 2 * packed_levels + 3;
  const std::size_t limbs = problem.an + problem.bn;
  std::vector<Shape> shapes;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    const auto fitted = fit_sum(limbs, problem.bn, 1, count);
    if (!fitted) continue;
    const std::size_t length = std::max(coefficients_in(limbs, fitted->bits),
                                        (max_rows / 2 * block_words << least_depth) + 1);
    const Shape shape = shape_holding(length, count, fitted->bits, max_rows);
    if (shape.blocks() <= max_staged_blocks) shapes.push_back(shape);
  }
  return shapes;
}

/// visit(shape) for each way to pack it whose panels start on a limb. No pass has one level, so
/// packed_levels + 1 is not among them.
template <class Visit>
void for_each_cut(Shape shape, const Visit& visit) {
  for (int levels = packed_levels; levels < shape.depth;
       levels += levels == packed_levels ? 2 : 1) {
    shape.row_depth = shape.depth - levels;
    for (shape.panel_depth = panel_depth; shape.panel_depth >= min_depth; --shape.panel_depth) {
      if (shape.row_depth >= shape.panel_depth + packed_levels &&
          shape.panel_columns() * shape.bits % sizeof(Word) == 0) {
        visit(shape);
      }
    }
  }
}

/// The picoseconds of arithmetic for the busiest thread.
std::size_t arithmetic_cost(const StagedPlan& plan, const Tuning& tuning, const Caches& caches) {
  const Shape& shape = plan.shape;
  std::size_t all = cost_of(shape, plan.square ? 2 : 3, tuning, caches);
  all += all / 100 * narrow_panel_percent * (panel_depth - shape.panel_depth);
  const std::size_t panels =
      plan.slabs() * ceil_div(plan.slab_columns >> shape.panel_depth, plan.threads);
  const std::size_t rows =
      (plan.resident ? 1 : plan.stripes()) * ceil_div(plan.stripe_rows, plan.threads);
  // The columns and the rows are about half of it each.
  return static_cast<std::size_t>(DoubleWord{all} * panels / shape.panels() +
                                  DoubleWord{all} * rows / plan.all_rows()) /
         2;
}

std::size_t disk_cost(const StagedPlan& plan) {
  const std::size_t requests =
      plan.slabs() * (2 * plan.shape.row_count() + (plan.operands() + 1) * plan.stripes());
  return plan.disk_bytes() * disk_byte_cost + requests * disk_request_cost;
}

/// The largest multiple of `unit` up to `most`, and of `better` too if there is one.
std::size_t round_down_to(std::size_t most, std::size_t unit, std::size_t better) {
  const std::size_t both = std::lcm(unit, better);
  const std::size_t step = most < both ? unit : both;
  return most / step * step;
}

/// Sets the largest slabs and stripes within the limit. False if there are none.
bool fill_slots(StagedPlan& plan, std::size_t limit) {
  const Shape& shape = plan.shape;
  const std::size_t width = plan.slab_columns = shape.panel_columns();
  plan.stripe_rows = stripe_unit;
  const std::size_t least = plan.total_bytes();
  if (least > limit) return false;
  // Longer stripes are fewer, so the lists do not grow.
  const std::size_t room =
      plan.slot_words() + (limit - least) / plan.slots / page_bytes * page_words;
  const std::size_t wanted =
      std::max(short_step_bytes, plan.residue_bytes() / min_disk_steps) / sizeof(Word);
  const std::size_t words = std::min(room, std::max(wanted, plan.slot_words()));

  const std::size_t columns =
      std::min(words / (plan.slab_words(width) + plan.slab_limbs()) * width, shape.row_blocks());
  const std::size_t rows = words / (plan.operands() * plan.stripe_words()) * stripe_unit;
  // The more zero bits a slab's width ends in, the better its requests are aligned.
  const std::size_t aligned_runs = sector_bytes / std::gcd(sector_bytes, shape.bits);
  const std::size_t aligned = std::max({aligned_tile_columns, std::bit_floor(columns) / 4,
                                        columns >= aligned_runs ? aligned_runs : 0});
  plan.slab_columns = round_down_to(columns, width, aligned);
  plan.stripe_rows = round_down_to(std::min(rows, plan.all_rows()), stripe_unit, plan.threads);
  return true;
}

/// The columns of one exchange: few enough for the cache, unless the messages would be short.
std::size_t exchanged_columns(StagedPlan plan, std::size_t share_bytes) {
  const std::size_t width = plan.slab_columns = plan.shape.panel_columns();
  const std::size_t bytes = std::min(
      std::max(plan.threads * exchange_bytes, plan.ranks * short_message_bytes), share_bytes / 2);
  const std::size_t panels = bytes / sizeof(Word) / plan.slot_words();
  return width * std::min(round_up(std::max<std::size_t>(panels, 1), plan.threads),
                          ceil_div(plan.shape.panels(), plan.ranks));
}

std::optional<StagedPlan> plan_on_disk(const Problem& problem, bool any_tile, const Tuning& tuning,
                                       const Caches& caches) {
  const Shape smallest = std::ranges::min(
      staged_shapes(problem), {}, [](const Shape& shape) { return shape.primes * shape.blocks(); });
  const std::size_t limit = problem.memory_limit;
  std::optional<StagedPlan> best;
  std::size_t best_cost = never;
  for_each_cut(smallest, [&](const Shape& shape) {
    for (unsigned threads = problem.threads; threads != 0; threads /= 2) {
      for (const std::size_t slots : {2, 1}) {
        StagedPlan plan{problem.an, problem.bn, problem.square, shape, threads};
        plan.slots = slots;
        if (!fill_slots(plan, limit)) continue;
        if (!any_tile && plan.tile_words(0, plan.slab_columns) * sizeof(Word) < least_tile_bytes) {
          continue;
        }
        // What overlaps still shares the cores and the memory.
        const auto [less, more] =
            std::minmax({arithmetic_cost(plan, tuning, caches), disk_cost(plan)});
        std::size_t cost = more + (slots == 2 ? less / 4 : less);
        if (slots == 1) cost += cost / 100 * fallback_percent;
        if (threads < problem.threads) cost += cost / 100 * fallback_percent;
        if (cost >= best_cost) continue;
        best = plan;
        best_cost = cost;
      }
    }
  });
  return best;
}

std::optional<OnePassPlan> plan_one_pass(const Problem& problem, const Tuning& tuning,
                                         const Caches& caches) {
  const std::size_t shortest = std::min(problem.an, std::max(problem.bn, page_words));
  const std::size_t longest = std::max(4 * problem.bn, short_step_bytes / sizeof(Word));
  for (std::size_t most = std::min(problem.an, longest);; most = std::max(most / 2, shortest)) {
    const std::size_t pieces = ceil_div(problem.an, most);
    OnePassPlan plan{std::max(ceil_div(problem.an, pieces), problem.bn), pieces == 1 ? 1U : 2U, {}};
    const std::size_t buffers = round_up(plan.buffer_bytes(problem.bn), page_bytes);
    if (buffers < problem.memory_limit && plan.piece + problem.bn <= max_limbs) {
      const Problem one{plan.piece,
                        problem.bn,
                        problem.square,
                        problem.threads,
                        problem.memory_limit - buffers,
                        problem.watched};
      plan.product = plan_product(one, tuning, caches);
      // With b in pieces too, the disk would be faster.
      const bool slow = plan.product.method == Method::streamed && plan.product.accumulates;
      if (plan.product.total_bytes <= one.memory_limit && !slow) return plan;
    }
    if (most == shortest) return std::nullopt;
  }
}

}  // namespace

std::size_t StagedPlan::slot_words() const {
  const std::size_t slab = slab_words(slab_columns) + slab_limbs();
  return round_up(std::max(slab, resident ? 0 : operands() * stripe_words()), page_words);
}

std::size_t StagedPlan::scratch_bytes() const {
  const std::size_t words = slots * slot_words() + resident_words() +
                            threads * buffer_words(shape) + shape.row_count() * carry_limbs;
  return round_up(words * sizeof(Word), page_bytes);
}

std::size_t StagedPlan::total_bytes() const {
  // The driver and a store list a few words for each stripe, row and rank.
  const std::size_t row_words = carry_limbs + 3;
  const std::size_t lists =
      (2 * stripes() + row_words * shape.row_count() + 64 * ranks) * sizeof(Word);
  return scratch_bytes() + table_bytes(shape.primes, roots_stored(shape)) + bookkeeping_bytes +
         lists;
}

StagedPlan plan_spread(const Problem& problem, std::size_t ranks, const Tuning& tuning,
                       const Caches& caches) {
  const std::size_t limbs = problem.an + problem.bn;
  const std::size_t share = ceil_div(limbs, ranks) * sizeof(Word);
  const std::size_t budget =
      std::min(problem.memory_limit == 0 ? never : problem.memory_limit, spread_bytes(share));
  StagedPlan best;
  std::pair<std::size_t, std::size_t> best_standing{never,
                                                    never};  // bytes past the budget, and cost
  for (const Shape& unpacked : staged_shapes(problem)) {
    const int usual_levels = pack(unpacked, caches).value_or(unpacked).column_levels();
    for_each_cut(unpacked, [&](const Shape& shape) {
      for (unsigned threads = useful_threads(problem.threads, limbs / ranks); threads != 0;
           threads /= 2) {
        StagedPlan plan{problem.an, problem.bn, problem.square, shape, threads};
        plan.ranks = ranks;
        plan.resident = true;
        plan.stripe_rows = round_up(ceil_div(plan.all_rows(), ranks), stripe_unit);
        plan.slab_columns = exchanged_columns(plan, share);
        if (plan.total_bytes() > budget) plan.slab_columns = shape.panel_columns();
        std::size_t cost = arithmetic_cost(plan, tuning, caches);
        cost += cost / 100 * unusual_cut_percent * std::abs(shape.column_levels() - usual_levels);
        const std::pair standing{std::max(plan.total_bytes(), budget) - budget, cost};
        if (standing >= best_standing) continue;
        best = plan;
        best_standing = standing;
      }
    });
  }
  return best;
}

FilesPlan plan_files(const Problem& problem, const Tuning& tuning, const Caches& caches) {
  const std::size_t limit = problem.memory_limit;
  // The program's own memory comes off the limit, but less of it where that would leave no plan.
  for (const std::size_t most_reserved : {limit / 2, limit / 4, std::size_t{0}}) {
    Problem buffers = problem;
    buffers.memory_limit -= std::min(program_bytes, most_reserved);
    if (const auto plan = plan_one_pass(buffers, tuning, caches)) return {plan, {}};
    const bool any_tile = (problem.an + problem.bn) * sizeof(Word) / any_tile_ratio <= limit;
    if (const auto plan = plan_on_disk(buffers, any_tile, tuning, caches)) return {{}, plan};
  }
  return {};
}

}  // namespace nttmul::detail
