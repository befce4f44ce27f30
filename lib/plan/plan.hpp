// From the sizes of a product to the way it is done. Pure: nothing here allocates.
#pragma once

#include <cstddef>

#include "plan/fit.hpp"
#include "plan/scratch.hpp"

namespace nttmul::detail {

/// Whether a plan keeps the aims of plan/budget.hpp. The extremes serve to time their cost.
enum class Lean { no, unless_slow, yes };

struct Problem {
  std::size_t an = 0;
  std::size_t bn = 0;  ///< from 1 to an
  bool square = false;
  unsigned threads = 1;
  std::size_t memory_limit = 0;  ///< 0 is none
  bool watched = false;          ///< by callbacks, so no step may be long
  bool force_transform = false;  ///< at any size
  bool on_worker = false;        ///< where GMP must not use the heap: see gmp_heap_bytes
  Lean lean = Lean::unless_slow;
};

/// What GMP may take from the heap for a product below the crossover; smaller ones use the stack.
/// The program's allocator need not be reentrant, so only the caller's thread may take any.
constexpr std::size_t gmp_heap_bytes(std::size_t an, std::size_t bn) {
#ifndef __x86_64__
  // Here GMP's own FFT may start below the crossover, for lengths up to eight times apart.
  if (bn > 1024) return 5 * std::min(an + bn, 9 * bn) * sizeof(Word);
#endif
  return bn <= 512 ? 0 : 4 * std::min(an + bn, 6 * bn) * sizeof(Word);
}

enum class Method {
  basecase,  ///< one call of GMP or of the schoolbook
  tiled,     ///< many such calls
  gmp,       ///< one call of GMP, where there is no memory for anything faster
  whole,     ///< one transform
  streamed,  ///< each piece of b is transformed once, and the pieces of a stream past it
};

struct Plan {
  Method method = Method::basecase;
  Shape shape{};  ///< no primes, without a transform
  std::size_t a_piece = 0;
  std::size_t b_piece = 0;
  unsigned threads = 1;

  /// How many pieces of a are multiplied at once. With one, the threads share each transform.
  unsigned workers = 1;

  /// Or each thread takes a group of primes, whose data then stays in its own cache.
  int prime_groups = 1;

  /// Whether the transform of b, one prime at a time, lies in the result's own limbs.
  bool b_in_result = false;

  /// Whether b is in several pieces, whose products add up.
  bool accumulates = false;

  /// If not empty, only these limbs of a whole product are wanted. See IntegerWriter::skip_below.
  std::size_t window_begin = 0;
  std::size_t window_end = 0;

  std::size_t scratch_bytes = 0;  ///< the mapping
  std::size_t total_bytes = 0;    ///< with tables and bookkeeping
  std::size_t cost = 0;           ///< of the transforms, in picoseconds

  /// The scratch of a plan in pieces is the transform of a piece of b, then each worker's
  /// residues and product, then what each slice of a round carries over. A lone worker that does
  /// not accumulate writes its products in place.
  [[nodiscard]] std::size_t worker_words() const {
    const bool in_place = workers == 1 && !accumulates;
    return residue_words(shape) + (in_place ? 0 : round_up(a_piece + b_piece, block_words));
  }
  [[nodiscard]] std::size_t tile_heap_bytes() const {
    return method == Method::tiled ? workers * gmp_heap_bytes(a_piece, b_piece) : 0;
  }

  /// The threads' buffers lie at the end of the scratch.
  [[nodiscard]] std::size_t buffer_bytes() const {
    return threads * buffer_words(shape) * sizeof(Word);
  }
  [[nodiscard]] Word* buffers(Word* scratch) const {
    return scratch + (scratch_bytes - buffer_bytes()) / sizeof(Word);
  }

  /// Without what each further thread has of its own.
  [[nodiscard]] std::size_t lone_bytes() const {
    if (threads == 1) return total_bytes;
    const std::size_t words = (threads - 1) * buffer_words(shape) + (workers - 1) * worker_words() +
                              (slices() - 1) * b_piece;
    return total_bytes - words * sizeof(Word);
  }

  [[nodiscard]] std::size_t slices() const { return workers == 1 ? 1 : 4 * std::size_t{workers}; }
};

constexpr bool prefers_schoolbook(std::size_t an, std::size_t bn, bool square,
                                  const Tuning& tuning) {
  if (square) return an >= tuning.schoolbook_square;
  return bn >= tuning.schoolbook_short &&
         (an >= tuning.schoolbook_area || an * bn >= tuning.schoolbook_area);
}

/// Between the two measured ends, the crossover is linear in bn / an.
constexpr bool prefers_transform(std::size_t an, std::size_t bn, bool square,
                                 const Tuning& tuning) {
  if (square) return an >= tuning.transform_square;
  if (bn >= tuning.transform_balanced) return true;
  const std::size_t least = tuning.transform_unbalanced;
  return bn > least && (bn - least) * an >= (tuning.transform_balanced - least) * bn;
}

/// The threads, of those allowed, that a product of so many limbs has work for.
constexpr unsigned useful_threads(unsigned allowed, std::size_t limbs) {
  return static_cast<unsigned>(std::clamp<std::size_t>(limbs / limbs_per_thread, 1, allowed));
}

/// Sets the plan's bytes from the words of scratch that it uses beside its buffers.
void account(Plan& plan, std::size_t words, std::size_t memory_limit);

/// One transform of this shape, for a result of so many limbs.
Plan plan_whole(const Shape& shape, const Problem& problem, std::size_t result_limbs);

/// The fastest plan within the memory limit. If there is none, the one with the least memory.
Plan plan_product(const Problem& problem, const Tuning& tuning, const Caches& caches);

/// How to transform bn limbs once, for products with an limbs, in either order of size: a
/// streamed plan with one piece of b, whose transform is not counted as scratch.
Plan plan_prepared(std::size_t an, std::size_t bn, const Tuning& tuning, const Caches& caches);

/// That plan, for one product by the prepared operand.
Plan replan_prepared(const Plan& prepared, std::size_t an, unsigned threads,
                     std::size_t memory_limit, const Tuning& tuning, const Caches& caches);

}  // namespace nttmul::detail
