// What a back end offers to the driver: its kernels, and the plain data that they work on.
//
// The transform walks the tree of factors of x^N - 1. Node j holds a residue modulo
// x^2m - root[j]^2; its children 2j and 2j + 1 hold that residue modulo x^m - root[j] and
// x^m + root[j]. So root[j] is a power of a primitive root of unity whose exponent is j with its
// bits reversed, one table serves every length, and root[i + j] = root[i] root[j] when i and j
// have no bit in common. The walk stops at one block: a polynomial modulo x^8 -+ root[j / 2].
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <span>

#include "kernel/lehmer_run.hpp"
#include "plan/layout.hpp"
#include "plan/primes.hpp"
#include "plan/shape.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {

using Byte = unsigned char;

/// A fixed multiplier in a back end's own form, with the word that makes its product cheap.
struct Constant {
  Word value = 0;
  Word companion = 0;
};

/// An array of constants.
struct Roots {
  Word* values = nullptr;
  Word* companions = nullptr;

  Roots operator+(std::size_t offset) const { return {values + offset, companions + offset}; }
  Constant operator[](std::size_t i) const { return {values[i], companions[i]}; }
};

/// A prime, with what the back ends derive from it.
struct Modulus {
  Modulus() = default;
  constexpr Modulus(Word p, Constant radix)
      : p(p),
        unit(unit_of(p)),
        per_unit(static_cast<Word>((DoubleWord{1} << 99) / unit)),
        inverse(inverse_mod_word(p)),
        real_p(std::bit_cast<Word>(static_cast<double>(p))),
        real_centre(std::bit_cast<Word>(static_cast<double>(centre_of(p)))),
        radix(radix) {}

  Word p = 0;
  Word unit = 0;
  Word per_unit = 0;
  Word inverse = 0;  ///< 1/p modulo 2^64
  Word real_p = 0;
  Word real_centre = 0;
  Constant radix;  ///< 2^Kernels::radix_bits
};

/// The roots of one direction.
struct RootTable {
  static constexpr std::size_t generator_count = 48;
  Roots known;       ///< root[j] for j < PrimeTables::known_roots, as twiddles
  Roots generators;  ///< root[2^b], or one where the field has no such root

  [[nodiscard]] Word one() const { return generators.values[generator_count - 1]; }
};

enum class Direction { forward, inverse };

/// All that the kernels need to know of one prime.
struct PrimeTables {
  Modulus modulus;
  std::size_t known_roots = 0;  ///< a power of two, from 16 up
  RootTable forward;
  RootTable inverse;
  std::array<Constant, max_digits> digit_weights{};  ///< 2^position[j], for the layout in use

  [[nodiscard]] const RootTable& roots(Direction direction) const {
    return direction == Direction::forward ? forward : inverse;
  }
};

/// Blocks that are split at a time. Every row is a multiple of this.
inline constexpr std::size_t group_blocks = std::size_t{1} << min_depth;

/// An operand as blocks of `layout->bits` bytes. Groups too near its end to be read in place are
/// read from `tail`, a copy padded with zeros, which ends in a group of nothing else.
struct Operand {
  Operand(std::span<const Word> words, const Layout& layout);

  const Layout* layout;
  const Byte* bytes;
  std::size_t blocks;
  std::size_t blocks_in_place;
  std::array<Byte, (3 * group_blocks - 1) * max_bits(max_primes) + block_reach> tail;
};

/// The 2^depth blocks under a node.
struct Subtree {
  std::size_t node = 0;
  int depth = 0;
};

/// What a row transform does with its two subtrees a and b. Where only a is named, b must equal it.
enum class RowMode {
  multiply,           ///< a *= b, and b is lost
  square,             ///< a *= a
  multiply_prepared,  ///< a *= b, where b has been through `prepare`
  prepare,            ///< transforms a down to the leaves
  accumulate,  ///< a *= b, or a *= a, left at the leaves as the addend of a later row transform
  combine,     ///< a = the sum of some RowProducts
};

/// The factors of two products, each of which has been through `prepare`. They are only read.
using RowProducts = std::array<std::array<const Word*, 2>, 2>;

constexpr bool inverts(RowMode mode) {
  return mode != RowMode::prepare && mode != RowMode::accumulate;
}
constexpr bool transforms_b(RowMode mode, const Word* a, const Word* b) {
  return mode == RowMode::multiply || (mode == RowMode::accumulate && a != b);
}

/// Two arrays that are worth prefetching during a row transform.
struct Upcoming {
  const Word* a = nullptr;
  const Word* b = nullptr;
  std::size_t piece_words = 0;  ///< each is in pieces of whole lines
  std::size_t pieces = 0;
  std::size_t piece_stride = 0;
};

/// Consecutive columns of some rows, modulo one prime after another.
struct Rows {
  Word* first;
  Spacing spacing;
  std::size_t prime_stride;

  [[nodiscard]] Rows from(std::size_t prime, std::size_t column) const {
    return {first + prime * prime_stride + column * block_words, spacing, prime_stride};
  }
  [[nodiscard]] Word* row(std::size_t i) const { return first + spacing.offset(i); }
};

/// How the forward codelet treats the cache.
struct ColumnHints {
  std::ptrdiff_t ahead = prefetched_blocks;  ///< to what is worth prefetching of the operand

  /// For rows that would leave the cache before they are read, or that another core reads.
  bool bypass_cache = false;
};

enum class Transfer { pack, unpack };

/// The packed side of a pass of packed_levels. Each part of a node is some pieces, of whole groups
/// of blocks. Unpacked, they all lie end to end.
struct PackedParts {
  Word* first = nullptr;
  Range nodes;
  std::size_t stride = 0;  ///< words from a part to the next
  std::size_t piece_blocks = 0;
  std::size_t pieces = 1;
  std::size_t piece_stride = 0;
  bool streams = false;  ///< what follows in memory is wanted next
  bool is_copy = false;  ///< a forward pass of no levels
};

/// The levels of the first pass over a subtree: as many as a back end prefers, but so that no pass
/// is left with one.
constexpr int first_levels(int depth, int preferred) {
  if (preferred == 2) return 2 + depth % 2;
  return depth % 3 == 0 || depth > batch_depth + 2 ? 3 : 2;
}

/// Garner's mixed-radix digit for prime t is the sum of weight[t][j] times digit j, for j < t,
/// and weight[t][t] times its residue. That last weight also undoes the transform's scaling.
struct Garner {
  int primes = 0;
  std::array<const Modulus*, max_primes> moduli{};
  std::array<const Constant*, max_primes> weights{};  ///< for j < t
  std::array<Constant, max_primes> residue_weights{};
};

/// Consecutive blocks of residues, modulo each prime in turn `prime_stride` words apart.
struct Residues {
  const Word* first = nullptr;
  std::size_t prime_stride = 0;
  std::size_t blocks = 0;

  /// What is worth prefetching: residues that lie like these, and the output so many blocks on.
  const Word* upcoming = first;
  std::ptrdiff_t output_ahead = 0;

  [[nodiscard]] Residues part(std::size_t skipped, std::size_t count) const {
    Residues some = *this;
    some.first += skipped * block_words;
    some.upcoming += skipped * block_words;
    some.blocks = count;
    return some;
  }
};

/// What a run of coefficients leaves to be added to the next.
struct Carry {
  using Register = std::array<Word, block_words>;
  alignas(block_bytes) std::array<Register, max_digits + 1> columns;
  Register overflow;
  bool started = false;
};

/// The modulus m of a polynomial product, where 0 is 2^64.
struct CoefficientModulus {
  static constexpr int max_primes = 4;
  Word m = 0;
  std::array<Word, max_primes> radix{};         ///< the product of the first t primes, modulo m
  std::array<Fraction, max_primes> quotient{};  ///< radix[t] / m, rounded down
};

struct Kernels {
  /// A leaf product comes out divided by 2^radix_bits.
  int radix_bits;
  /// If so, every call but the last two needs the default floating-point environment.
  bool uses_floating_point;
  /// The levels that its passes prefer.
  int pass_levels;

  Constant (*encode)(Word value, Word p);

  /// Computes the known roots from the generators.
  void (*fill_roots)(const PrimeTables&);

  /// Splits some columns of an operand and takes them through the column codelet, modulo
  /// each prime.
  void (*forward_columns)(Rows to, ColumnShape, Range columns, const Operand&,
                          std::span<const PrimeTables>, ColumnHints);

  /// Both forward transforms, the leaves and the inverse, of `count` consecutive subtrees. An
  /// addend, unless null, is added to the leaves.
  void (*transform_rows)(RowMode, Word* a, Word* b, Subtree first, std::size_t count,
                         const PrimeTables&, Upcoming, const Word* addend);

  /// The leaves of both products, their sum and its inverse, of `count` consecutive subtrees.
  void (*combine_rows)(Word* sum, const RowProducts&, Subtree first, std::size_t count,
                       const PrimeTables&);

  /// The top three levels of a subtree, on some columns of its eight parts.
  void (*branch)(Direction, Word* data, Subtree, Range columns, const PrimeTables&);

  /// The top two or three levels of `count` consecutive subtrees whose roots are known.
  void (*pass)(Direction, Word* data, Subtree first, std::size_t count, int levels,
               const PrimeTables&);

  /// Some columns modulo one prime. They may be written in place.
  void (*inverse_columns)(Rows to, Rows from, int rows, std::size_t columns, const PrimeTables&);

  /// A pass that writes residues of six bytes, and one that reads them.
  void (*pack)(Direction, Word* from, const PackedParts& to, const PrimeTables&);
  void (*unpack)(Direction, Word* to, const PackedParts& from, const PrimeTables&);

  /// Residues -> layout.bits bytes of integer for each block, with carries.
  void (*to_integer)(Byte* out, Residues, const Garner&, const Layout&, Carry&);

  /// Residues -> eight coefficients modulo m for each block.
  void (*to_coefficients)(Word* out, Residues, const Garner&, const CoefficientModulus&);

  /// r = a * b without a transform, for 1 <= bn <= an within the limits in plan/shape.hpp. May be
  /// null.
  void (*schoolbook)(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn);

  /// Lehmer's steps down to a final size of at least 2, in lehmer_scratch_words. The sizes that it
  /// sets may leave zeros at the top. May be null.
  void (*lehmer)(LehmerRun&, Word* scratch);
};

}  // namespace nttmul::detail
