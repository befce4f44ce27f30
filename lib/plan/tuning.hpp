// Every constant that is set by measurement.
#pragma once

#include <array>
#include <cstddef>

#include "plan/primes.hpp"

namespace nttmul::detail {

// ---- Blocking. Set by the benchmark groups phases/ and band/. ----

/// Subtrees this deep are transformed level by level: two of them fit a 32 KiB cache.
inline constexpr int batch_depth = 8;
/// The same for a product of matrices, which has up to twelve.
inline constexpr int matrix_batch_depth = 6;
/// Subtrees this deep compute all their roots at once, on the stack.
inline constexpr int derived_depth = 9;
/// A transform that needs no more roots than this, for a prime and a direction, stores them all.
inline constexpr std::size_t max_known_roots = 1 << 13;
/// The next leaves are loaded after this step, of the eight of a leaf product.
inline constexpr int leaf_lookahead_step = 5;
/// With narrower registers, the leaves whose terms are stored before any is multiplied.
inline constexpr std::size_t leaf_batch = 16;
/// The most columns, and the most blocks, that are split before they go through the codelet.
inline constexpr std::size_t tile_columns = 16;
inline constexpr std::size_t tile_blocks = 384;
/// How far ahead the operands and the result are prefetched.
inline constexpr std::ptrdiff_t prefetched_blocks = 24;
/// How far ahead a packed panel is prefetched.
inline constexpr std::size_t panel_prefetch_bytes = 4096;
/// Blocks that go through Garner's algorithm at a time.
inline constexpr std::size_t crt_batch_blocks = 16;
/// Columns that go from the inverse codelet to the CRT at a time, when the rows are not in cache.
inline constexpr std::size_t emitted_columns = 32;

/// The columns of a panel, as a binary logarithm.
inline constexpr int panel_depth = 4;
/// A packed row, once unpacked, aims at this part of the second-level cache. Beyond that a panel
/// would outgrow it, and from this depth on rows and columns grow alike.
inline constexpr std::size_t row_share = 4;
inline constexpr int balanced_depth = 8;
/// Only rows this deep are packed.
inline constexpr int min_packed_depth = 10;

/// Transforms of this many blocks have up to 32 rows; smaller ones have up to 16.
inline constexpr std::size_t many_rows_blocks = 1 << 16;
/// The most last-level cache that one product counts on.
inline constexpr std::size_t max_level3_bytes = std::size_t{32} << 20;
/// Rows larger than this part of it are written past the cache.
inline constexpr std::size_t bypass_cache_share = 4;
/// The next row is then prefetched, if it is at most this part of the second-level cache.
inline constexpr std::size_t lookahead_share = 8;

// ---- Choice of method. Set by the groups band/, square/, unbalanced/ and mod60/. ----

/// Products of fewer limbs are not worth planning for more than four primes.
inline constexpr std::size_t few_primes_limbs = 2048;
/// Small products, and squares, take a step of Karatsuba's method from this many limbs.
inline constexpr std::size_t karatsuba_limbs = 88;
inline constexpr std::size_t karatsuba_square_limbs = 160;
/// In doubles, they take further steps while the shorter operand has so many vectors of digits.
inline constexpr std::size_t double_karatsuba_vectors = 20;
inline constexpr std::size_t double_karatsuba_square_vectors = 42;
/// A polynomial this short multiplies any other by schoolbook.
inline constexpr std::size_t polynomial_schoolbook_length = 12;
/// The shortest piece of a long operand that is worth a transform of its own.
inline constexpr std::size_t min_streamed_limbs = 512;
/// In picoseconds: for a block and a prime that do not fit a cache, and to add a limb in place.
inline constexpr std::size_t level2_miss_cost = 700;
inline constexpr std::size_t level3_miss_cost = 3000;
inline constexpr std::size_t copy_cost = 200;
/// What packed residues add, in percent, to the time of a product that fits no cache.
inline constexpr std::size_t packing_percent = 4;

// ---- Threads. Set by the group threads/. ----

/// Each thread needs this many limbs of product to be worth waking.
inline constexpr std::size_t limbs_per_thread = 8192;
/// A sweep over the columns is cut into this many tasks a thread, within these limits while
/// every thread still gets one. A packed shape has longer columns, and so fewer to a task.
inline constexpr std::size_t tasks_per_thread = 8;
inline constexpr std::size_t min_task_columns = 256;
inline constexpr std::size_t max_task_columns = 1024;
/// The most blocks in a task of several packed rows. Each row but the first is prefetched.
inline constexpr std::size_t max_task_blocks = 1 << 16;
/// In picoseconds, for a block and a prime whose transform passes between the threads' caches.
inline constexpr std::size_t sharing_cost = 4000;
/// Rows this deep may be cut in eight, to share them evenly.
inline constexpr int min_cut_depth = 8;
/// The limbs of a long operand that one task streams.
inline constexpr std::size_t slice_limbs = 1 << 16;
/// How often an idle thread looks for work before it sleeps.
inline constexpr int idle_spins = 20000;

// ---- Staged products. Set by the groups disk/ and those of nttmul-bench-mpi. ----

/// In picoseconds: a byte to or from a disk, and a request beside its bytes.
inline constexpr std::size_t disk_byte_cost = 400;
inline constexpr std::size_t disk_request_cost = 30'000'000;
/// Requests in flight, and the most bytes of one.
inline constexpr unsigned disk_threads = 8;
inline constexpr std::size_t max_request_bytes = std::size_t{1} << 20;
/// The bytes of a file that may gather in the page cache before they are dropped.
inline constexpr std::size_t max_cached_bytes = std::size_t{32} << 20;
/// Steps of a stage on disk, at least, unless they would be shorter than so many bytes. Nothing
/// overlaps the first read and the last write.
inline constexpr std::size_t min_disk_steps = 16;
inline constexpr std::size_t short_step_bytes = std::size_t{8} << 20;
/// A product of more than so many times the memory needs tiles of so many bytes, or it would spend
/// days on tiny requests.
inline constexpr std::size_t any_tile_ratio = 128;
inline constexpr std::size_t least_tile_bytes = std::size_t{32} << 10;
/// The costs of a disk are rough, so a plan with fewer threads, or with no overlap, must seem
/// faster by so many percent.
inline constexpr std::size_t fallback_percent = 15;
/// A thread's part of one exchange between ranks, which then stays in the cache.
inline constexpr std::size_t exchange_bytes = std::size_t{2} << 20;
/// Not measured, as it takes a network: the shortest message that is worth its latency.
inline constexpr std::size_t short_message_bytes = std::size_t{64} << 10;
/// What each halving of a panel adds to the arithmetic, in percent; and each level by which the
/// rows differ from those of a product in memory.
inline constexpr std::size_t narrow_panel_percent = 10;
inline constexpr std::size_t unusual_cut_percent = 2;

// ---- Arithmetic on top of the product. Set by the groups under arithmetic/. ----

/// On every back end, a divisor, a modulus or a root of up to so many limbs goes to GMP.
inline constexpr std::size_t always_gmp_limbs = 16;
/// A reciprocal of at most so many limbs is one division by GMP.
inline constexpr std::size_t reciprocal_basecase_limbs = 24;
/// A square root is found in this many blocks, the first by Newton's method.
inline constexpr std::size_t root_blocks = 4;
/// The most chunks of digits in a leaf of the conversion to digits, and of that from digits.
inline constexpr std::size_t to_digits_leaf = 24;
inline constexpr std::size_t from_digits_leaf = 24;
/// In a leaf, unrolled code is faster than a call of GMP up to so many limbs.
inline constexpr std::size_t inline_leaf_limbs = 12;
/// Numbers of up to so many limbs are read, and written, without a tree.
inline constexpr std::size_t short_read_limbs = 96;
inline constexpr std::size_t short_write_limbs = 24;
/// A product of many integers takes them one by one, up to so many limbs.
inline constexpr std::size_t product_leaf_limbs = 24;
/// An exact division leaves GMP at so many times the sizes of another.
inline constexpr std::size_t exact_division_handicap = 2;
/// A divisor that is mostly low zeros leaves GMP once they and the quotient span this area, in
/// limbs.
inline constexpr std::size_t skipped_division_area = 1024;
/// A quotient of up to so many limbs by a longer divisor is found on the stack: with its
/// remainder, and without.
inline constexpr std::size_t stack_quotient_limbs = 16;
inline constexpr std::size_t stack_quotient_alone = 160;
/// A round of a gcd takes off about this part of the operands.
inline constexpr std::size_t gcd_round_share = 5;
/// From so many limbs, its first rounds trade a little time for memory. Set by the group peak/.
inline constexpr std::size_t lean_gcd_limbs = 1 << 15;
/// With cofactors, which triple the work of Lehmer's steps, rounds start so many times earlier.
inline constexpr std::size_t cofactor_round_ratio = 4;
/// Lehmer's steps in vectors leave the last so many limbs to scalar ones.
inline constexpr std::size_t last_vector_limbs = 8;
/// The time in which they take off a limb, in limbs of a product.
inline constexpr std::size_t lehmer_work = 20;
/// The words of a segment of the sieve.
inline constexpr std::size_t sieve_words = 2048;
/// A binomial coefficient takes a sieve up to n if that is below so many times k.
inline constexpr std::size_t binomial_sieve_ratio = 32;
/// The limbs of short, independent products that make one task; and the longest such product.
inline constexpr std::size_t task_limbs = 1 << 13;
inline constexpr std::size_t max_task_limbs = 1 << 17;

// ---- The accelerator. Set by the groups small/ and middle/ of nttmul-bench-accelerator. ----

/// Up to this size GMP's wrapped product, which halves the modulus and calls the replaced
/// mpn_mul_n, is the faster one.
inline constexpr std::size_t gmp_wraps_up_to = 256;
/// A text leaves GMP from so many digits.
inline constexpr std::size_t taken_digits = 1000;

// ---- Crossovers and costs of each back end. Set by nttmul-tune. ----

struct Tuning {
  /// A product leaves GMP for the schoolbook when its operands have these limbs, at least.
  std::size_t schoolbook_short;
  std::size_t schoolbook_area;  ///< an * bn
  std::size_t schoolbook_square;

  /// The transform takes over from these limbs: n x n, a square, and the short side of a product
  /// whose other side is far longer.
  std::size_t transform_balanced;
  std::size_t transform_square;
  std::size_t transform_unbalanced;

  /// In picoseconds. For one block and one prime: a level of one transform, and all the rest of
  /// a product, by the number of primes. Then what each prime costs a product of any size.
  std::size_t level_cost;
  std::array<std::size_t, max_primes + 1> block_cost;
  std::size_t prime_cost;

  /// Whether squares keep the aims of plan/budget.hpp. Not where that costs them over 5% of their
  /// speed. Set by the group lean/square.
  bool lean_squares = true;
};

/// The limbs from which each operation leaves GMP.
struct Crossovers {
  /// Of the divisor: a prepared one, for a far longer quotient, and for one as long, with its
  /// remainder and without.
  std::size_t prepared_division;
  std::size_t long_division;
  std::size_t division;
  std::size_t quotient_alone;
  std::size_t short_quotient;  ///< of the quotient, by a far longer divisor

  std::size_t square_root;  ///< of the root, with its remainder and without
  std::size_t root_alone;
  std::size_t power;          ///< of the result
  std::size_t modular_power;  ///< of the modulus
  std::size_t to_digits;      ///< of the integer

  std::size_t gcd;        ///< of the shorter operand
  std::size_t kth_root;   ///< of the radicand
  std::size_t factorial;  ///< of the results
  std::size_t fibonacci;
  std::size_t primorial;
  std::size_t binomial;

  /// Within a gcd, the limbs from which: Lehmer's steps use vectors, and the half-gcd recurses, by
  /// the limbs to take off; the operands go in rounds; and a matrix's entries are transformed.
  std::size_t vector_lehmer;
  std::size_t half_gcd;
  std::size_t gcd_rounds;
  std::size_t matrix_transform;
};

inline constexpr std::size_t never = ~std::size_t{0};

inline constexpr Tuning avx512ifma_tuning{
    .schoolbook_short = 3,
    .schoolbook_area = 100,
    .schoolbook_square = 13,
    .transform_balanced = 240,
    .transform_square = 320,
    .transform_unbalanced = 95,
    .level_cost = 286,
    .block_cost = {0, 0, 0, 9280, 9572, 11268, 11492},
    .prime_cost = 26485,
    .lean_squares = false,
};
inline constexpr Tuning avx512f_tuning{
    .schoolbook_short = 4,
    .schoolbook_area = 196,
    .schoolbook_square = 22,
    .transform_balanced = 220,
    .transform_square = 270,
    .transform_unbalanced = 87,
    .level_cost = 420,
    .block_cost = {0, 0, 0, 12400, 12400, 16500, 17000},
    .prime_cost = 40000,
};
inline constexpr Tuning avx2_tuning{
    .schoolbook_short = 8,
    .schoolbook_area = 256,
    .schoolbook_square = 25,
    .transform_balanced = 240,
    .transform_square = 290,
    .transform_unbalanced = 79,
    .level_cost = 710,
    .block_cost = {0, 0, 0, 17600, 17200, 21500, 22500},
    .prime_cost = 60000,
};
inline constexpr Tuning portable_tuning{
    .schoolbook_short = never,
    .schoolbook_area = never,
    .schoolbook_square = never,
    .transform_balanced = 2100,
    .transform_square = 2800,
    .transform_unbalanced = 420,
    .level_cost = 3449,
    .block_cost = {0, 0, 0, 49030, 50778, 62613, 62526},
    .prime_cost = 117871,
};
/// Not measured: an estimate between avx2_tuning and portable_tuning.
inline constexpr Tuning neon_tuning{
    .schoolbook_short = never,
    .schoolbook_area = never,
    .schoolbook_square = never,
    .transform_balanced = 1000,
    .transform_square = 1300,
    .transform_unbalanced = 300,
    .level_cost = 1900,
    .block_cost = {0, 0, 0, 42000, 45000, 56000, 60000},
    .prime_cost = 100'000,
};

inline constexpr Crossovers avx512ifma_crossovers{
    .prepared_division = 17,
    .long_division = 17,
    .division = 37,
    .quotient_alone = 47,
    .short_quotient = 4,
    .square_root = 150,
    .root_alone = 150,
    .power = 74,
    .modular_power = 18,
    .to_digits = 39,
    // Not measured: these are avx2's.
    .gcd = 3,
    .kth_root = 1200,
    .factorial = 140,
    .fibonacci = 130,
    .primorial = 60,
    .binomial = 100,
    .vector_lehmer = 12,
    .half_gcd = 280,
    .gcd_rounds = 800,
    .matrix_transform = 60,
};
inline constexpr Crossovers avx512f_crossovers{
    .prepared_division = 24,
    .long_division = 26,
    .division = 52,
    .quotient_alone = 80,
    .short_quotient = 7,
    .square_root = 230,
    .root_alone = 230,
    .power = 96,
    .modular_power = 26,
    .to_digits = 62,
    // Not measured: these are avx2's, but for the slow division of the CPUs that lack IFMA.
    .gcd = 200,
    .kth_root = 1200,
    .factorial = 140,
    .fibonacci = 130,
    .primorial = 60,
    .binomial = 100,
    .vector_lehmer = 12,
    .half_gcd = 280,
    .gcd_rounds = 800,
    .matrix_transform = 60,
};
inline constexpr Crossovers avx2_crossovers{
    .prepared_division = 32,
    .long_division = 40,
    .division = 90,
    .quotient_alone = 150,
    .short_quotient = 10,
    .square_root = 480,
    .root_alone = 480,
    .power = 130,
    .modular_power = 40,
    .to_digits = 70,
    .gcd = 3,
    .kth_root = 1200,
    .factorial = 140,
    .fibonacci = 130,
    .primorial = 60,
    .binomial = 100,
    .vector_lehmer = 12,
    .half_gcd = 280,
    .gcd_rounds = 800,
    .matrix_transform = 60,
};
inline constexpr Crossovers portable_crossovers{
    .prepared_division = 260,
    .long_division = 1304,
    .division = 2096,
    .quotient_alone = 4095,
    .short_quotient = 747,
    .square_root = 2454,
    .root_alone = 2553,
    .power = 904,
    .modular_power = 1862,
    .to_digits = 7386,
    .gcd = 3,
    .kth_root = 150000,
    .factorial = 6000,
    .fibonacci = 16000,
    .primorial = 80,
    .binomial = 1200,
    .vector_lehmer = never,
    .half_gcd = 60,
    .gcd_rounds = 600,
    .matrix_transform = 280,
};
/// Not measured: the portable back end's, whose products are slower.
inline constexpr Crossovers neon_crossovers = portable_crossovers;

}  // namespace nttmul::detail
