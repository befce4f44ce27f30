// What a back end offers to the driver: its kernels, and the plain data that they work on.
//
// The transform walks the tree of factors of x^N - 1. Node j holds a residue modulo
// x^2m - root[j]^2; its children 2j and 2j + 1 hold that residue modulo x^m - root[j] and
// x^m + root[j]. So root[j] is a power of a primitive root of unity whose exponent is j with its
// bits reversed, one table serves every length, and root[i + j] = root[i] root[j] when i and j
// have no bit in common. The walk stops at one block: a polynomial modulo x^8 -+ root[j / 2].
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "plan/layout.hpp"
#include "plan/primes.hpp"
#include "plan/shape.hpp"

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

struct Modulus {
  Word p = 0;
  Word unit = 0;     ///< unit_of(p)
  Word inverse = 0;  ///< 1/p modulo 2^64
  Constant radix;    ///< 2^Kernels::radix_bits
};

/// The roots of one direction.
struct RootTable {
  static constexpr std::size_t generator_count = 48;
  Roots known;       ///< root[j] for j < PrimeTables::known_roots
  Roots generators;  ///< root[2^b], or one where the field has no such root
};

/// All that the kernels need to know of one prime.
struct PrimeTables {
  Modulus modulus;
  std::size_t known_roots = 0;  ///< a power of two, from 16 up
  RootTable forward;
  RootTable inverse;
  std::array<Constant, max_digits> digit_weights{};  ///< 2^position[j], for the layout in use
};

struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// Blocks that are split at a time. Every row is a multiple of this.
inline constexpr std::size_t group_blocks = std::size_t{1} << min_depth;

/// An operand as blocks of `layout->bits` bytes. Groups too near its end to be read in place are
/// read from `tail`, a copy padded with zeros.
struct Operand {
  Operand(std::span<const Word> words, const Layout& layout);

  const Layout* layout;
  const Byte* bytes;
  std::size_t blocks;
  std::size_t blocks_in_place;
  std::array<Byte, (2 * group_blocks - 1) * max_bits(max_primes) + block_reach> tail;
};

/// The 2^depth blocks under a node.
struct Subtree {
  std::size_t node = 0;
  int depth = 0;
};

/// What a descent does with its two subtrees a and b. Where only a is named, b must equal it.
enum class Descent {
  multiply,           ///< a *= b, and b is lost
  square,             ///< a *= a
  multiply_prepared,  ///< a *= b, where b has been through `prepare`
  prepare,            ///< transforms a down to the leaves
  accumulate,         ///< a *= b, or a *= a, left at the leaves as the addend of a later descent
};

constexpr bool inverts(Descent descent) {
  return descent != Descent::prepare && descent != Descent::accumulate;
}
constexpr bool transforms_b(Descent descent, const Word* a, const Word* b) {
  return descent == Descent::multiply || (descent == Descent::accumulate && a != b);
}

enum class Direction { forward, inverse };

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
  std::size_t ahead = 0;  ///< words from each block to one that is worth prefetching

  [[nodiscard]] Residues part(std::size_t skipped, std::size_t count) const {
    return {first + skipped * block_words, prime_stride, count, ahead};
  }
};

/// What a run of coefficients leaves to be added to the next. Zero at first.
struct Carry {
  alignas(block_bytes) std::array<Word, (max_digits + 2) * block_words> lanes{};
  Word ripple = 0;
};

/// The modulus m of a polynomial product, where 0 is 2^64.
struct CoefficientModulus {
  static constexpr int max_primes = 4;
  Word m = 0;
  std::array<Word, max_primes> radix{};     ///< the product of the first t primes, modulo m
  std::array<Word, max_primes> quotient{};  ///< floor(radix[t] * 2^52 / m)
};

struct Kernels {
  /// A leaf product comes out divided by 2^radix_bits.
  int radix_bits;
  /// If so, every call needs the default floating-point environment.
  bool uses_floating_point;

  Constant (*encode)(Word value, Word p);

  /// to[i] = by * from[i], for i below count rounded up to a block.
  void (*scale_roots)(Roots to, Roots from, std::size_t count, Constant by, const Modulus&);

  /// Splits some columns of an operand and takes them through the top of the transform, modulo
  /// each prime: the rows of the next lie prime_stride(shape) further on. `bypass_cache` is for
  /// rows that would leave the cache before they are read, or that another core reads.
  void (*forward_top)(Word* rows, const Shape&, Range columns, const Operand&,
                      std::span<const PrimeTables>, bool bypass_cache);

  /// Both forward transforms, the leaves and the inverse, of `count` consecutive subtrees. What
  /// lies `ahead` words further on is prefetched. An addend, unless null, is added to the leaves.
  void (*descend)(Descent, Word* a, Word* b, Subtree first, std::size_t count, const PrimeTables&,
                  std::size_t ahead, const Word* addend);

  /// The top three levels of a subtree, on some columns of its eight parts.
  void (*branch)(Direction, Word* data, Subtree, Range columns, const PrimeTables&);

  /// Some columns from `rows` on, written to as many from `to` on, which may be the same.
  void (*inverse_top)(Word* to, const Word* rows, const Shape&, std::size_t columns,
                      const PrimeTables&);

  /// Residues -> layout.bits bytes of integer for each block, with carries.
  void (*to_integer)(Byte* out, Residues, const Garner&, const Layout&, Carry&);

  /// Residues -> eight coefficients modulo m for each block.
  void (*to_coefficients)(Word* out, Residues, const Garner&, const CoefficientModulus&);

  /// r = a * b without a transform, for 1 <= bn <= an within the limits in plan/shape.hpp. May be
  /// null.
  void (*schoolbook)(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn);
};

}  // namespace nttmul::detail
