#include "staged/disk/one_pass.hpp"

#include "multiply/limbs.hpp"
#include "multiply/product.hpp"
#include "runtime/mapping.hpp"
#include "staged/pipeline.hpp"

namespace nttmul::detail {

void multiply_in_one_pass(const OnePassPlan& plan, const ProductFiles& files,
                          const Context& context) {
  OperandFile& a = *files.operands[0];
  OperandFile& b = *files.operands[1];
  const std::size_t bn = b.limbs();
  File::reserve({{files.result.file(), files.result.limbs() * sizeof(Word)}});
  const Mapping buffers(plan.buffer_bytes(bn));
  const auto slot = [&](std::size_t k) {
    return Limbs(buffers.words() + bn + k % plan.slots * plan.slot_words(bn), plan.slot_words(bn));
  };
  const auto piece = [&](std::size_t k) { return slot(k).first(plan.piece); };
  const auto product = [&](std::size_t k) { return slot(k).subspan(plan.piece); };
  const Limbs factor = &a == &b ? piece(0) : Limbs(buffers.words(), bn);
  const std::size_t steps = ceil_div(a.limbs(), plan.piece);

  Transfers transfers;
  const auto read = [&](OperandFile& file, std::size_t offset, Limbs to) {
    transfers.add_in_parts(to.size(), [=, &file](std::size_t first, std::size_t size) {
      file.read(offset + first, to.subspan(first, size));
    });
  };
  const auto multiply = [&](std::size_t k) {
    constexpr std::size_t ticks = 1 << 20;
    const auto advance = [&](double fraction) {
      files.advance(Stage::whole, k * ticks + static_cast<std::size_t>(fraction * ticks),
                    steps * ticks);
    };
    advance(0);
    Options watcher;
    if (has_callbacks(context.options)) watcher.progress = advance;
    multiply_by_plan(product(k), piece(k), factor, plan.product, {context.backend, &watcher});
    // The transfers in the other slot leave these limbs alone.
    if (k != 0) add(product(k), product(k - 1).last(bn));
  };
  const auto write = [&](std::size_t k) {
    const ConstLimbs done = k + 1 == steps ? product(k) : product(k).first(plan.piece);
    transfers.add_in_parts(
        done.size(), [done, offset = k * plan.piece, &files](std::size_t first, std::size_t size) {
          files.result.write(offset + first, done.subspan(first, size));
        });
  };
  if (&a != &b) read(b, 0, factor);
  run_pipeline(
      steps, plan.slots, [&](std::size_t k) { read(a, k * plan.piece, piece(k)); }, multiply, write,
      [&] { transfers.wait(); });
}

}  // namespace nttmul::detail
