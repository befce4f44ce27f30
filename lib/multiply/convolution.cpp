// A convolution is three sweeps: over the columns of the operands, over the rows, and over the
// columns of the product. All the primes of a go through the first together, since they share its
// digits; b goes one prime at a time, so that it needs the room of one. There are three cases:
//
// - The residues fit the cache. Each prime is finished in turn, and the product is one run.
// - They do not. The last sweep does the inverse codelet just before the writer, a run to a row.
// - They are packed, and each sweep goes through a thread's buffer: see multiply/panels.hpp.
#include "multiply/convolution.hpp"

#include <algorithm>
#include <cstring>

#include "multiply/context.hpp"
#include "plan/tasks.hpp"
#include "runtime/settings.hpp"

namespace nttmul::detail {
namespace {

/// The rows of a product of matrices that go together: as many as lie end to end, within a batch.
std::size_t matrix_rows(const Shape& shape) {
  const std::size_t batch = std::size_t{1} << std::max(matrix_batch_depth - shape.depth, 0);
  return std::min<std::size_t>(batch, shape.adjacent_rows());
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only as much of the tail as is read
Operand::Operand(std::span<const Word> words, const Layout& layout)
    : layout(&layout), bytes(reinterpret_cast<const Byte*>(words.data())) {
  const std::size_t size = words.size_bytes();
  const std::size_t step = layout.bits;
  const std::size_t readable = size < block_reach ? 0 : (size - block_reach) / step + 1;
  blocks = ceil_div(size, step);
  blocks_in_place = readable / group_blocks * group_blocks;
  const std::size_t copied = size - blocks_in_place * step;
  const std::size_t tail_blocks = round_up(blocks - blocks_in_place, group_blocks) + group_blocks;
  std::memcpy(tail.data(), bytes + blocks_in_place * step, copied);
  std::memset(tail.data() + copied, 0, (tail_blocks - 1) * step + block_reach - copied);
}

Convolution::Convolution(const Kernels& kernels, const Shape& shape, const Tables& tables,
                         Executor& executor, Word* buffers, int prime_groups)
    : kernels_(kernels),
      shape_(shape),
      tables_(tables),
      executor_(&executor),
      buffers_(buffers),
      prime_groups_(prime_groups) {
  const Caches caches = machine_caches();
  const bool fits = (shape.primes + 1) * shape.bytes() <= caches.level2;
  in_cache_ =
      !shape.packed() && (shape.columns() <= crt_batch_blocks || (fits && executor.threads() == 1));
  // Rows go past the cache if they would leave it anyway, or if another core reads them: to take
  // a line from that core's cache is slower than to write it to memory.
  const std::size_t cached_bytes = caches.level3 / bypass_cache_share;
  const bool shared = executor.threads() > 1;
  residues_bypass_ = shape.primes * shape.bytes() > cached_bytes || shared;
  spare_bypasses_ = shape.bytes() > cached_bytes || (shared && prime_groups == 1);
  looks_ahead_ =
      residues_bypass_ && shape.columns() * block_bytes <= caches.level2 / lookahead_share;
}

void Convolution::prepare(Word* transforms, const Operand& b) {
  transform(transforms, b, {RowMode::prepare});
}

std::size_t Convolution::column_step() const {
  return executor_->divides() ? task_columns(shape_, executor_->threads()) : shape_.row_blocks();
}

void Convolution::transform(Word* residues, const Operand& a, const Multiplier& b) {
  const std::size_t count = shape_.primes / prime_groups_;
  if (prime_groups_ == 1) return transform_primes(residues, a, b, {0, count});
  executor_->run(prime_groups_, shape_.primes * (column_ticks + row_ticks),
                 [&](std::size_t group, unsigned /*thread*/) {
                   Executor lone(kernels_);
                   Convolution own = *this;
                   own.executor_ = &lone;
                   Multiplier factor = b;
                   if (b.mode == RowMode::multiply) factor.words += group * shape_.words();
                   own.transform_primes(residues, a, factor, {group * count, (group + 1) * count});
                 });
}

void Convolution::transform_primes(Word* residues, const Operand& a, const Multiplier& b,
                                   Range group) {
  const auto fields = tables_.fields();
  forward_columns(residues + group.begin * prime_stride(shape_), a,
                  fields.subspan(group.begin, group.size()), residues_bypass_,
                  column_ticks * group.size());
  for (std::size_t t = group.begin; t < group.end; ++t) {
    Word* const rows = residues + t * prime_stride(shape_);
    const Word* const addend = accumulate(b, fields.subspan(t, 1));
    Word* other = rows;
    if (b.mode == RowMode::multiply_prepared) other = b.words + t * prime_stride(shape_);
    if (b.mode == RowMode::multiply) {
      other = b.words;
      forward_columns(other, *b.operand, fields.subspan(t, 1), spare_bypasses_, 0);
    }
    transform_rows(b.mode, rows, other, addend, fields[t]);
    if (b.mode != RowMode::prepare) finish_in_cache(rows, fields[t]);
  }
}

// Each operand is transformed once, and each entry takes one inverse. A row of all the operands
// goes through both while it is in the cache.
void Convolution::multiply_matrices(Word* residues, std::span<const Operand> operands,
                                    std::size_t rows, Word* spare) {
  const std::size_t columns = operands.size() / 2 - rows;
  const auto transform_of = [&](std::size_t operand) {
    return spare + operand * prime_stride(shape_);
  };
  const std::size_t step = executor_->divides() ? 1 : matrix_rows(shape_);
  for (int t = 0; t < shape_.primes; ++t) {
    const auto field = tables_.fields().subspan(t, 1);
    const auto entry = [&](std::size_t i) {
      return residues + i * residue_words(shape_) + t * prime_stride(shape_);
    };
    for (std::size_t i = 0; i < operands.size(); ++i) {
      forward_columns(transform_of(i), operands[i], field, residues_bypass_, 0);
    }
    const auto task = [&](Range some, unsigned /*thread*/) {
      const Subtree tree{some.begin, shape_.depth};
      const auto row = [&](std::size_t operand) { return at(transform_of(operand), tree.node, 0); };
      for (std::size_t i = 0; i < operands.size(); ++i) {
        kernels_.transform_rows(RowMode::prepare, row(i), row(i), tree, some.size(), field[0], {},
                                nullptr);
      }
      for (std::size_t i = 0; i < rows * columns; ++i) {
        const std::size_t left = 2 * (i / columns);
        const std::size_t right = 2 * (rows + i % columns);
        kernels_.combine_rows(at(entry(i), tree.node, 0),
                              {{{row(left), row(right)}, {row(left + 1), row(right + 1)}}}, tree,
                              some.size(), field[0]);
      }
    };
    executor_->run_ranges(shape_.rows, step, rows * columns * row_ticks, task);
    for (std::size_t i = 0; i < rows * columns; ++i) finish_in_cache(entry(i), field[0]);
  }
}

void Convolution::finish_in_cache(Word* rows, const PrimeTables& prime) const {
  if (!in_cache_) return;
  const FloatScope scope(kernels_.uses_floating_point);
  kernels_.inverse_columns(unpacked_rows(rows, 0), unpacked_rows(rows, 0), shape_.rows,
                           shape_.columns(), prime);
}

Convolution::Stripes Convolution::stripes(Word* residues, std::size_t count) const {
  Stripes each;
  for (std::size_t t = 0; t < count; ++t) {
    each[t] = {residues + t * prime_stride(shape_), shape_.panel_words()};
  }
  return each;
}

void Convolution::inverse_columns(Rows to, Rows from, std::size_t columns) const {
  for (int t = 0; t < shape_.primes; ++t) {
    kernels_.inverse_columns(to.from(t, 0), from.from(t, 0), shape_.rows, columns,
                             tables_.prime(t));
  }
}

const Word* Convolution::accumulate(const Multiplier& b, std::span<const PrimeTables> field) {
  const Word* addend = nullptr;
  for (const auto& [x, y] : b.addends) {
    const Layout& layout = layout_for(shape_.bits, digits_for(shape_.primes));
    Word* const sum = addend == b.sums ? b.sums + shape_.words() : b.sums;
    Word* const other = same(x, y) ? sum : b.words;
    forward_columns(sum, Operand(x, layout), field, spare_bypasses_, 0);
    if (other != sum) forward_columns(other, Operand(y, layout), field, spare_bypasses_, 0);
    transform_rows(RowMode::accumulate, sum, other, addend, field[0]);
    addend = sum;
  }
  return addend;
}

void Convolution::forward_columns(Word* rows, const Operand& operand,
                                  std::span<const PrimeTables> fields, bool bypass_cache,
                                  std::size_t ticks) {
  const std::size_t step = column_step();
  executor_->run_ranges(shape_.row_blocks(), step, ticks, [&](Range columns, unsigned thread) {
    if (shape_.packed()) {
      return panels(thread).forward(slab(stripes(rows, fields.size())), columns, operand, fields);
    }
    kernels_.forward_columns(unpacked_rows(rows, columns.begin), shape_.column_shape(), columns,
                             operand, fields, {.bypass_cache = bypass_cache});
  });
}

void Convolution::transform_rows(RowMode mode, Word* a, Word* b, const Word* addend,
                                 const PrimeTables& prime) {
  const std::size_t ticks = mode == RowMode::prepare ? row_ticks / 3 : row_ticks;
  const std::size_t rows = shape_.row_count();
  if (shape_.packed()) {
    const std::size_t step = executor_->divides() ? task_rows(shape_, executor_->threads()) : rows;
    return executor_->run_ranges_apart(rows, step, ticks, [&](Range some, unsigned thread) {
      panels(thread).transform_rows(mode, {at(a, some.begin, 0), shape_.panel_words()},
                                    {at(b, some.begin, 0), shape_.panel_words()}, some, prime);
    });
  }
  const int depth = shape_.depth;
  const auto transform = [&](Word* x, Subtree tree, std::size_t count, std::size_t ahead) {
    Word* const y = b + (x - a);
    const std::size_t words = count * block_words << tree.depth;
    Upcoming upcoming;
    if (ahead != 0) {
      upcoming = {x + ahead, y + ahead, words, 1};
    } else if (mode == RowMode::multiply_prepared && tree.depth > batch_depth) {
      upcoming = {y, y + words / 2, words / 2, 1};  // no pass brings it into the cache
    }
    kernels_.transform_rows(mode, x, y, tree, count, prime, upcoming,
                            addend == nullptr ? nullptr : addend + (x - a));
  };
  if (!executor_->divides() && !looks_ahead_) {
    executor_->run_ranges(rows, shape_.adjacent_rows(), ticks,
                          [&](Range some, unsigned /*thread*/) {
                            transform(at(a, some.begin, 0), {some.begin, depth}, some.size(), 0);
                          });
    return;
  }

  // Rows that do not divide among the threads are cut in eight.
  const std::size_t cut = depth < min_cut_depth ? 0 : rows % executor_->threads();
  const std::size_t whole = rows - cut;
  const std::size_t part = std::size_t{1} << std::max(depth - 3, 0);
  const auto branch = [&](Direction direction) {
    executor_->run(8 * cut, 0, [&](std::size_t task, unsigned /*thread*/) {
      const Subtree tree{whole + task / 8, depth};
      const Range columns{task % 8 * part / 8, (task % 8 + 1) * part / 8};
      kernels_.branch(direction, at(a, tree.node, 0), tree, columns, prime);
      if (direction == Direction::forward && transforms_b(mode, a, b)) {
        kernels_.branch(direction, at(b, tree.node, 0), tree, columns, prime);
      }
    });
  };

  if (cut != 0) branch(Direction::forward);
  executor_->run(whole + 8 * cut, ticks, [&](std::size_t task, unsigned /*thread*/) {
    if (task < whole) {
      const std::size_t next =
          looks_ahead_ ? std::min(task + executor_->threads(), rows - 1) : task;
      transform(at(a, task, 0), {task, depth}, 1, at(a, next, 0) - at(a, task, 0));
    } else {
      const std::size_t node = 8 * whole + (task - whole);
      transform(at(a, node / 8, node % 8 * part), {node, depth - 3}, 1, 0);
    }
  });
  if (cut != 0 && inverts(mode)) branch(Direction::inverse);
}

}  // namespace nttmul::detail
