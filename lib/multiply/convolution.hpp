// The engine under every kind of product: operands -> residues of their product -> a writer.
#pragma once

#include <array>
#include <new>
#include <span>

#include "kernel/kernels.hpp"
#include "multiply/panels.hpp"
#include "plan/fit.hpp"
#include "plan/scratch.hpp"
#include "runtime/executor.hpp"
#include "runtime/tables.hpp"

namespace nttmul::detail {

/// The two factors of one product in a sum.
struct Factors {
  std::span<const Word> a;
  std::span<const Word> b;
};

/// The second factor of a product.
struct Multiplier {
  RowMode mode;
  const Operand* operand = nullptr;  ///< to transform one prime at a time, in `words`
  Word* words = nullptr;             ///< or else its transforms, which are only read

  /// Products to add in the transform domain. They need a shape that is not packed, `words`, and
  /// `sums`: the words of one prime, or of two if there are several.
  std::span<const Factors> addends{};
  Word* sums = nullptr;

  static Multiplier of(const Operand& b, Word* spare) { return {RowMode::multiply, &b, spare}; }
  static Multiplier itself() { return {RowMode::square}; }
  static Multiplier prepared(Word* transforms) {
    return {RowMode::multiply_prepared, nullptr, transforms};
  }
};

/// Cyclic convolutions of one shape. With rows that are not a power of two, the product must not
/// be longer than the shape.
///
/// A writer takes the coefficients in runs of consecutive blocks, from any thread:
///   run = writer.open(blocks); run.feed(residues)...; run.close(slot);
/// and then, in the calling thread, writer.join(blocks, slot) for each run in order. The slot is a
/// block of memory that is the run's own until then.
class Convolution {
 public:
  /// Ticks of progress, for each prime.
  static constexpr std::size_t column_ticks = 1;
  static constexpr std::size_t row_ticks = 6;
  static constexpr std::size_t writer_ticks = 1;
  static std::size_t prepare_ticks(const Shape& shape) {
    return shape.primes * (column_ticks + row_ticks / 3);
  }
  static std::size_t multiply_ticks(const Shape& shape, std::size_t products = 1) {
    return shape.primes * (column_ticks + products * row_ticks + writer_ticks);
  }

  /// The tables must be prepared for the shape. With more than one group of primes, each is a task,
  /// and an operand to transform needs the words of one prime for each. Each of the executor's
  /// threads needs buffer_words(shape) of the buffers.
  Convolution(const Kernels& kernels, const Shape& shape, const Tables& tables, Executor& executor,
              Word* buffers, int prime_groups = 1);

  /// Writes residue_words(shape) words.
  void prepare(Word* transforms, const Operand& b);

  /// Works in residue_words(shape) words.
  template <class Writer>
  void multiply(Writer& writer, Word* residues, const Operand& a, const Multiplier& b) {
    transform(residues, a, b);
    emit(writer, residues);
  }

  /// The residues of each entry of a product of matrices, one after another, for a shape that is
  /// not packed. The operands are the left rows and then the right columns, of two entries each.
  /// `spare` has the words of one prime for each operand.
  void multiply_matrices(Word* residues, std::span<const Operand> operands, std::size_t rows,
                         Word* spare);
  static std::size_t matrix_ticks(const Shape& shape, std::size_t entries) {
    return shape.primes * entries * (row_ticks + writer_ticks);
  }

  /// Gives the coefficients to the writer. The residues are lost.
  template <class Writer>
  void emit(Writer& writer, Word* residues) {
    if (in_cache_) {
      emit_rows(writer, residues);
    } else {
      emit_columns(writer, residues);
    }
  }

 private:
  /// Everything short of the writer, and unless the rows are in cache, of the inverse codelet.
  void transform(Word* residues, const Operand& a, const Multiplier& b);
  void transform_primes(Word* residues, const Operand& a, const Multiplier& b, Range group);
  void forward_columns(Word* rows, const Operand& operand, std::span<const PrimeTables> fields,
                       bool bypass_cache, std::size_t ticks);
  void transform_rows(RowMode mode, Word* a, Word* b, const Word* addend, const PrimeTables& prime);

  void inverse_columns(Rows to, Rows from, std::size_t columns) const;

  /// The inverse codelet for one prime, if the rows are in cache.
  void finish_in_cache(Word* rows, const PrimeTables& prime) const;

  /// The leaves of the sum of b.addends modulo one prime, or null if there are none.
  const Word* accumulate(const Multiplier& b, std::span<const PrimeTables> field);

  /// The columns of one task.
  [[nodiscard]] std::size_t column_step() const;

  [[nodiscard]] Panels panels(unsigned thread) const {
    return {kernels_, shape_, buffers_ + thread * buffer_words(shape_)};
  }

  /// Packed residues are one slab, with a stripe for each of `count` primes.
  using Stripes = std::array<Stripe, max_primes>;
  [[nodiscard]] Stripes stripes(Word* residues, std::size_t count) const;
  [[nodiscard]] Slab slab(const Stripes& stripes) const {
    return {stripes, shape_.row_count(), shape_.row_blocks()};
  }

  /// Rows and columns are those of the whole column transform.
  [[nodiscard]] Word* at(Word* rows, std::size_t row, std::size_t column) const {
    if (shape_.packed()) return rows + shape_.packed_offset(row, column);
    return rows + shape_.spacing().offset(row) + column * block_words;
  }
  [[nodiscard]] Rows unpacked_rows(Word* rows, std::size_t column) const {
    return {at(rows, 0, column), shape_.spacing(), prime_stride(shape_)};
  }
  [[nodiscard]] Range blocks_of(std::size_t row, Range columns) const {
    return {row * shape_.row_blocks() + columns.begin, row * shape_.row_blocks() + columns.end};
  }

  /// The whole product as one run.
  template <class Writer>
  void emit_rows(Writer& writer, Word* residues) {
    const Range all{0, shape_.blocks()};
    executor_->run(1, writer_ticks * shape_.primes, [&](std::size_t /*task*/, unsigned /*thread*/) {
      auto run = writer.open(all);
      const int step = shape_.adjacent_rows();
      for (int row = 0; row < shape_.rows; row += step) {
        const std::size_t blocks = std::min(step, shape_.rows - row) * shape_.columns();
        Word* const first = at(residues, row, 0);
        run.feed({first, prime_stride(shape_), blocks, first + emitted_columns * block_words,
                  prefetched_blocks});
      }
      run.close(residues);
    });
    writer.join(all, residues);
  }

  /// Each row of a task is a run.
  template <class Writer>
  void emit_columns(Writer& writer, Word* residues) {
    const std::size_t step = column_step();
    const std::size_t rows = shape_.row_count();
    const std::size_t ticks = writer_ticks * shape_.primes;
    executor_->run_ranges(shape_.row_blocks(), step, ticks, [&](Range columns, unsigned thread) {
      if (!shape_.packed()) return emit_unpacked(writer, residues, columns);
      panels(thread).emit(writer, slab(stripes(residues, shape_.primes)), columns,
                          tables_.fields());
    });
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t first = 0; first < shape_.row_blocks(); first += step) {
        writer.join(blocks_of(row, {first, first + step}), at(residues, row, first));
      }
    }
  }

  /// A few columns at a time go from the inverse codelet to the runs while they are in cache. They
  /// all pass through the first ones, so that no others are written back.
  template <class Writer>
  void emit_unpacked(Writer& writer, Word* residues, Range columns) const {
    using Run = decltype(writer.open({}));
    alignas(Run) std::byte room[max_rows * sizeof(Run)];
    Run* const runs = reinterpret_cast<Run*>(room);
    for (int row = 0; row < shape_.rows; ++row) {
      new (runs + row) Run(writer.open(blocks_of(row, columns)));
    }
    const std::size_t width = std::min(emitted_columns, columns.size());
    const Rows to = unpacked_rows(residues, columns.begin);
    for (std::size_t first = columns.begin; first < columns.end; first += width) {
      const Rows from = unpacked_rows(residues, first);
      inverse_columns(to, from, width);
      for (int row = 0; row < shape_.rows; ++row) {
        runs[row].feed({to.row(row), to.prime_stride, width, from.from(0, width).row(row),
                        static_cast<std::ptrdiff_t>(width)});
      }
    }
    for (int row = 0; row < shape_.rows; ++row) runs[row].close(to.row(row));
  }

  const Kernels& kernels_;
  Shape shape_;
  const Tables& tables_;
  Executor* executor_;
  Word* buffers_;
  int prime_groups_;
  bool in_cache_;  // and on one thread
  bool residues_bypass_;
  bool spare_bypasses_;
  bool looks_ahead_;  // to each thread's next row
};

}  // namespace nttmul::detail
