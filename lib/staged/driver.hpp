// One product in the three stages of multiply/panels.hpp, with its residues in a store.
#pragma once

#include <vector>

#include "multiply/context.hpp"
#include "multiply/panels.hpp"
#include "plan/staged.hpp"
#include "runtime/lease.hpp"
#include "staged/store.hpp"

namespace nttmul::detail {

class StagedProduct {
 public:
  /// Gets all the memory, so that `run` fails only if the store does.
  StagedProduct(const StagedPlan& plan, std::size_t rank, const Context& context);

  /// This rank's stripe of an operand, if the plan keeps it resident.
  [[nodiscard]] Word* resident(std::size_t operand) const {
    return resident_ + operand * plan_.stripe_words();
  }

  /// The buffers that a store reads and writes. They start on a page.
  [[nodiscard]] Limbs slots() const { return {slots_, resident_}; }

  /// A store whose transfers use the buffers must be destroyed before this object.
  void run(Store& store);

 private:
  void forward_stage(Store& store);
  void row_stage(Store& store);
  void inverse_stage(Store& store);

  void transform_slab(std::size_t operand, Range columns, std::size_t slot);
  void multiply_rows(Range rows, Stripe a, Stripe b);
  void convert_slab(Range columns, std::size_t slot);

  /// The slab in a slot, whose tile of a resident stripe lies in that stripe.
  Slab slab_in(std::size_t slot, std::size_t operand, Range columns);

  /// task(range, panels) on all threads, for ranges that cover 0 to size in multiples of `unit`.
  template <class Task>
  void share(std::size_t size, std::size_t unit, const Task& task);
  [[nodiscard]] std::size_t task_size(std::size_t size, std::size_t unit) const;

  void advance(Store& store, Stage stage, std::size_t step, std::size_t steps) const;

  [[nodiscard]] Word* tiles(std::size_t step) const {
    return slots_ + step % plan_.slots * plan_.slot_words();
  }
  [[nodiscard]] Word* limbs(std::size_t step) const {
    return tiles(step) + plan_.slab_words(plan_.slab_columns);
  }
  [[nodiscard]] Panels panels(unsigned thread) const {
    return {kernels_, plan_.shape, buffers_ + thread * buffer_words(plan_.shape)};
  }

  const StagedPlan& plan_;
  std::size_t rank_;
  const Kernels& kernels_;
  Lease workspace_;
  Word* slots_;
  Word* resident_;
  Word* buffers_;
  Limbs carries_;
  std::vector<Stripe> stripes_;
};

}  // namespace nttmul::detail
