#include "multiply/convolution.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "runtime/settings.hpp"

namespace nttmul::detail {

Operand make_operand(std::span<const Word> words, const Layout& layout) {
  const std::size_t size = words.size_bytes();
  const std::size_t step = layout.bits;
  Operand operand{&layout, reinterpret_cast<const Byte*>(words.data()), ceil_div(size, step),
                  size < block_reach ? 0 : (size - block_reach) / step + 1};
  const std::size_t in_place = operand.blocks_in_place * step;
  std::memcpy(operand.tail.data(), operand.bytes + in_place, size - in_place);
  return operand;
}

Convolution::Convolution(const Kernels& kernels, const Shape& shape, const Tables& tables,
                         Executor& executor)
    : kernels_(kernels), shape_(shape), tables_(tables), executor_(executor) {
  const Caches caches = machine_caches();
  const bool fits = (shape.primes + 1) * shape.bytes() <= caches.level2;
  in_cache_ = shape.columns() <= crt_batch_blocks || (fits && executor.threads() == 1);
  bypass_cache_ = shape.bytes() > caches.level3 / bypass_cache_share;
}

void Convolution::prepare(Word* transforms, const Operand& b) {
  for (int t = 0; t < shape_.primes; ++t) {
    transform(transforms + t * prime_stride(shape_), b, {Descent::prepare}, t);
  }
}

std::size_t Convolution::column_step() const {
  if (!executor_.divides()) return shape_.columns();
  const std::size_t even_share = shape_.columns() / (tasks_per_thread * executor_.threads());
  const std::size_t step = std::clamp(std::bit_floor(even_share), crt_batch_blocks, task_columns);
  return std::min(step, shape_.columns());
}

void Convolution::transform(Word* rows, const Operand& a, const Multiplier& b, int t) {
  const PrimeTables& prime = tables_.prime(t);
  const DigitWeights& weights = tables_.digit_weights(t);
  executor_.run_ranges(shape_.columns(), column_step(), top_ticks, [&](Range columns) {
    kernels_.forward_top(rows, shape_, columns, a, weights, prime, bypass_cache_);
    if (b.operand != nullptr) {
      kernels_.forward_top(b.words, shape_, columns, *b.operand, weights, prime, bypass_cache_);
    }
  });
  Word* other = rows;
  if (b.descent == Descent::multiply) other = b.words;
  if (b.descent == Descent::multiply_prepared) other = b.words + t * prime_stride(shape_);
  descend_rows(b.descent, rows, other, prime);
}

void Convolution::descend_rows(Descent descent, Word* a, Word* b, const PrimeTables& prime) {
  const std::size_t ticks = descent == Descent::prepare ? row_ticks / 3 : row_ticks;
  const std::size_t rows = shape_.rows;
  const int depth = shape_.depth;
  if (!executor_.divides() && shape_.words() == shape_.coefficients()) {
    executor_.run(1, ticks, [&](std::size_t /*task*/, unsigned /*thread*/) {
      kernels_.descend(descent, a, b, {0, depth}, rows, prime, 0);
    });
    return;
  }

  // Rows that do not divide among the threads are cut in eight.
  const std::size_t cut = depth < min_cut_depth ? 0 : rows % executor_.threads();
  const std::size_t whole = rows - cut;
  const std::size_t part = std::size_t{1} << std::max(depth - 3, 0);
  const auto branch = [&](Direction direction) {
    executor_.run(8 * cut, 0, [&](std::size_t task, unsigned /*thread*/) {
      const Subtree tree{whole + task / 8, depth};
      const Range columns{task % 8 * part / 8, (task % 8 + 1) * part / 8};
      kernels_.branch(direction, at(a, tree.node, 0), tree, columns, prime);
      if (direction == Direction::forward && descent == Descent::multiply) {
        kernels_.branch(direction, at(b, tree.node, 0), tree, columns, prime);
      }
    });
  };

  if (cut != 0) branch(Direction::forward);
  executor_.run(whole + 8 * cut, ticks, [&](std::size_t task, unsigned /*thread*/) {
    if (task < whole) {
      const std::size_t ahead = in_cache_ ? 0 : executor_.threads() * shape_.row_stride();
      kernels_.descend(descent, at(a, task, 0), at(b, task, 0), {task, depth}, 1, prime, ahead);
    } else {
      const std::size_t node = 8 * whole + (task - whole);
      const std::size_t column = node % 8 * part;
      kernels_.descend(descent, at(a, node / 8, column), at(b, node / 8, column), {node, depth - 3},
                       1, prime, 0);
    }
  });
  if (cut != 0 && descent != Descent::prepare) branch(Direction::inverse);
}

void Convolution::inverse_top(Word* rows, Range columns, int t) const {
  const FloatScope scope(kernels_.uses_floating_point && in_cache_);
  kernels_.inverse_top(rows, shape_, columns, tables_.prime(t));
}

}  // namespace nttmul::detail
