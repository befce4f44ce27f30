// The column stages take a slab of columns at a time, and the row stage a stripe of rows, so each
// step needs memory for only that part. The store moves the parts, while a pipeline overlaps its
// reads and writes with the arithmetic where the plan has several slots. The last stage leaves a
// carry at the end of each row, which the store adds once all the limbs are written.
#include "staged/driver.hpp"

#include <array>
#include <numeric>

#include "multiply/integer_writer.hpp"
#include "multiply/limbs.hpp"
#include "staged/pipeline.hpp"

namespace nttmul::detail {

StagedProduct::StagedProduct(const StagedPlan& plan, std::size_t rank, const Context& context)
    : plan_(plan),
      rank_(rank),
      kernels_(context.kernels()),
      workspace_(context.options),
      slots_(workspace_->scratch(plan.scratch_bytes())),
      resident_(slots_ + plan.slots * plan.slot_words()),
      buffers_(resident_ + plan.resident_words()),
      carries_(buffers_ + plan.threads * buffer_words(plan.shape),
               plan.shape.row_count() * carry_limbs),
      stripes_(plan.stripes()) {
  workspace_->tables().prepare(kernels_, plan.shape);
  workspace_->executor(kernels_, plan.threads, nullptr);  // which makes the team
}

void StagedProduct::run(Store& store) {
  forward_stage(store);
  row_stage(store);
  inverse_stage(store);
}

void StagedProduct::forward_stage(Store& store) {
  const std::size_t slabs = plan_.slabs();
  const std::size_t steps = plan_.operands() * slabs;
  run_pipeline(
      steps, plan_.slots,
      [&](std::size_t k) { store.read_operand(k / slabs, k % slabs, limbs(k)); },
      [&](std::size_t k) {
        advance(store, Stage::forward, k, steps);
        transform_slab(k / slabs, plan_.slab(k % slabs, rank_), k);
      },
      [&](std::size_t k) { store.write_slab(k / slabs, k % slabs, tiles(k)); },
      [&] { store.wait(); });
}

void StagedProduct::row_stage(Store& store) {
  const std::size_t to_b = plan_.square ? 0 : plan_.stripe_words();
  if (plan_.resident) {
    // In steps too, so that the callbacks get their turns.
    const Range own = plan_.stripe(rank_);
    const std::size_t rows = plan_.threads * tasks_per_thread;
    const std::size_t steps = ceil_div(plan_.stripe_rows, rows);
    for (std::size_t k = 0; k < steps; ++k) {
      advance(store, Stage::rows, k, steps);
      const std::size_t first = own.begin + k * rows;
      if (first >= own.end) continue;
      Word* const a = resident_ + k * rows * plan_.shape.piece_words();
      const std::size_t stride = plan_.panel_words(rank_);
      multiply_rows({first, std::min(first + rows, own.end)}, {a, stride}, {a + to_b, stride});
    }
    return;
  }
  run_pipeline(
      plan_.stripes(), plan_.slots, [&](std::size_t k) { store.read_stripes(k, tiles(k)); },
      [&](std::size_t k) {
        advance(store, Stage::rows, k, plan_.stripes());
        const std::size_t stride = plan_.panel_words(k);
        multiply_rows(plan_.stripe(k), {tiles(k), stride}, {tiles(k) + to_b, stride});
      },
      [&](std::size_t k) { store.write_stripe(k, tiles(k)); }, [&] { store.wait(); });
}

void StagedProduct::inverse_stage(Store& store) {
  std::ranges::fill(carries_, 0);
  run_pipeline(
      plan_.slabs(), plan_.slots, [&](std::size_t k) { store.read_slab(k, tiles(k)); },
      [&](std::size_t k) {
        advance(store, Stage::inverse, k, plan_.slabs());
        convert_slab(plan_.slab(k, rank_), k);
      },
      [&](std::size_t k) { store.write_product(k, limbs(k)); }, [&] { store.wait(); });
  store.add_carries(carries_, {slots_, plan_.slot_words()});
}

void StagedProduct::transform_slab(std::size_t operand, Range columns, std::size_t slot) {
  const Shape& shape = plan_.shape;
  const Operand part({limbs(slot), plan_.runs(columns).below(plan_.operand_limbs(operand))},
                     layout_for(shape.bits, digits_for(shape.primes)));
  const Slab slab = slab_in(slot, operand, columns);
  share(columns.size(), shape.panel_columns(), [&](Range some, const Panels& panels) {
    panels.forward(slab, some, part, workspace_->tables().fields());
  });
}

void StagedProduct::multiply_rows(Range rows, Stripe a, Stripe b) {
  const std::size_t count = plan_.shape.row_count();
  const RowMode mode = plan_.square ? RowMode::square : RowMode::multiply;
  share(rows.size(), 1, [&](Range some, const Panels& panels) {
    while (some.size() != 0) {
      const std::size_t row = rows.begin + some.begin;
      const std::size_t in_prime = std::min(some.size(), count - row % count);
      const std::size_t skipped = some.begin * plan_.shape.piece_words();
      panels.transform_rows(
          mode, {a.first + skipped, a.panel_words}, {b.first + skipped, b.panel_words},
          {row % count, row % count + in_prime}, workspace_->tables().fields()[row / count]);
      some.begin += in_prime;
    }
  });
}

void StagedProduct::convert_slab(Range columns, std::size_t slot) {
  const Shape& shape = plan_.shape;
  const Runs runs = plan_.runs(columns);
  const Limbs out(limbs(slot), runs.count * runs.length);
  const IntegerWriter writer(out, kernels_, shape, workspace_->tables().garner());
  const Slab slab = slab_in(slot, 0, columns);
  share(columns.size(), shape.panel_columns(), [&](Range some, const Panels& panels) {
    panels.emit(writer, slab, some, workspace_->tables().fields());
  });

  // Along each row, a task's limbs take the carry of the task or the slab before.
  const std::size_t step = task_size(columns.size(), shape.panel_columns());
  for (std::size_t row = 0; row < runs.count; ++row) {
    const Limbs carry = carries_.subspan(row * carry_limbs, carry_limbs);
    for (std::size_t first = 0; first < columns.size(); first += step) {
      const Word overflow = add(out.subspan(row * runs.length + plan_.limbs_in(first),
                                            plan_.limbs_in(std::min(step, columns.size() - first))),
                                carry);
      move_limbs(carry, {panels(0).piece(slab, row, first), carry_limbs});
      add(carry, overflow);
    }
  }
}

Slab StagedProduct::slab_in(std::size_t slot, std::size_t operand, Range columns) {
  for (std::size_t i = 0; i < stripes_.size(); ++i) {
    Word* const first = plan_.resident && i == rank_
                            ? resident(operand) + plan_.tile_words(i, columns.begin)
                            : tiles(slot) + plan_.offset_in_slab(i, columns.size());
    stripes_[i] = {first, plan_.panel_words(i)};
  }
  return {stripes_, plan_.stripe_rows, columns.size()};
}

template <class Task>
void StagedProduct::share(std::size_t size, std::size_t unit, const Task& task) {
  if (size == 0) return;
  // An executor holds the caller's signals, so none lasts while the store is waited for.
  workspace_->executor(kernels_, plan_.threads, nullptr)
      .run_ranges_apart(size, task_size(size, unit), 0,
                        [&](Range some, unsigned thread) { task(some, panels(thread)); });
}

std::size_t StagedProduct::task_size(std::size_t size, std::size_t unit) const {
  const std::size_t tasks = plan_.threads == 1 ? 1 : plan_.threads * tasks_per_thread;
  return unit * std::max<std::size_t>(1, size / unit / tasks);
}

void StagedProduct::advance(Store& store, Stage stage, std::size_t step, std::size_t steps) const {
  // The bytes that each stage moves, roughly: 4 for each set of residues that it reads or writes,
  // and the rest for the integers and the arithmetic.
  const std::array<std::size_t, 3> weights{3 + 4 * plan_.operands(), 5 + 4 * plan_.operands(), 7};
  const auto own = weights.begin() + static_cast<int>(stage);
  const std::size_t before = std::accumulate(weights.begin(), own, std::size_t{0});
  store.advance(stage, before * steps + *own * step,
                std::accumulate(own, weights.end(), before) * steps);
}

}  // namespace nttmul::detail
