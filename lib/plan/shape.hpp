// The dimensions of one transform.
//
// A polynomial modulo one prime is `rows` rows of 2^depth blocks of eight coefficients. The column
// transform mixes the rows, by a codelet on each column; after it each row is a subtree of its own.
// Truncation is a number of rows that is not a power of two.
//
// Residues may be packed in six bytes. Their column transform then goes on below the codelet, by
// ordinary passes, until the rows are short enough for the cache; see multiply/panels.hpp.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "plan/modular.hpp"

namespace nttmul::detail {

inline constexpr std::size_t block_words = 8;
inline constexpr std::size_t block_bytes = block_words * sizeof(Word);
inline constexpr std::size_t packed_block_words = 6;

/// The levels of a pass that packs or unpacks.
inline constexpr int packed_levels = 2;

inline constexpr int min_rows = 9;
inline constexpr int max_rows = 32;
inline constexpr int min_depth = 2;

/// Integer products use from three to six primes; each count serves a range of coefficient widths.
inline constexpr int min_integer_primes = 3;
constexpr int min_bits(int prime_count) { return std::max(64, 24 * (prime_count - 1)); }
constexpr int max_bits(int prime_count) { return std::min(132, 24 * prime_count - 4); }

/// The most limbs that a schoolbook kernel takes. It works on its stack.
inline constexpr std::size_t schoolbook_max_long = 1024;
inline constexpr std::size_t schoolbook_max_short = 384;

struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// Rows lie in bands of this many.
inline constexpr int band_rows = 4;

/// Words from a row to the next in its band, and from a band to the next.
struct Spacing {
  std::size_t row;
  std::size_t band;

  [[nodiscard]] constexpr std::size_t offset(std::size_t i) const {
    return i / band_rows * band + i % band_rows * row;
  }
};

/// The rows that the codelet mixes, and the blocks in each.
struct ColumnShape {
  int rows;
  std::size_t columns;
};

struct Shape {
  int primes = 0;
  int bits = 0;  ///< of a coefficient, and so the bytes of operand in a block
  int rows = 0;
  int depth = 0;

  /// If the residues are packed: the depth of the rows that the whole column transform leaves, and
  /// the binary logarithm of a panel's columns. No pass has one level, so the transform goes on for
  /// packed_levels below the codelet, or for at least two more.
  int row_depth = 0;
  int panel_depth = 0;

  [[nodiscard]] constexpr std::size_t columns() const { return std::size_t{1} << depth; }
  [[nodiscard]] constexpr ColumnShape column_shape() const { return {rows, columns()}; }
  [[nodiscard]] constexpr std::size_t blocks() const { return rows * columns(); }
  [[nodiscard]] constexpr std::size_t coefficients() const { return blocks() * block_words; }

  /// Of butterflies, from the root to a block.
  [[nodiscard]] constexpr int levels() const {
    return depth + static_cast<int>(std::bit_width(static_cast<unsigned>(rows - 1)));
  }

  [[nodiscard]] constexpr bool packed() const { return row_depth != 0; }
  [[nodiscard]] constexpr int column_levels() const { return packed() ? depth - row_depth : 0; }

  /// The rows of the whole column transform: those under each row of the codelet, all, and their
  /// length.
  [[nodiscard]] constexpr std::size_t fan() const { return std::size_t{1} << column_levels(); }
  [[nodiscard]] constexpr std::size_t row_count() const { return rows * fan(); }
  [[nodiscard]] constexpr std::size_t row_blocks() const { return columns() >> column_levels(); }

  [[nodiscard]] constexpr std::size_t panel_columns() const {
    return std::size_t{1} << panel_depth;
  }
  [[nodiscard]] constexpr std::size_t panels() const { return row_blocks() >> panel_depth; }

  /// A panel, unpacked, with the rows under each row of the codelet end to end.
  [[nodiscard]] constexpr Shape panel() const {
    return {primes, bits, rows, column_levels() + panel_depth};
  }

  /// Packed, the panels lie one after another, each a piece of every row. A gap after each spreads
  /// a row over the cache sets.
  [[nodiscard]] constexpr std::size_t piece_words() const {
    return panel_columns() * packed_block_words;
  }
  [[nodiscard]] constexpr std::size_t panel_words() const {
    return row_count() * piece_words() + block_words;
  }
  [[nodiscard]] constexpr std::size_t packed_offset(std::size_t row, std::size_t column) const {
    return (column >> panel_depth) * panel_words() + row * piece_words();
  }

  /// Long rows have gaps between their bands, or a column would fall in one cache set.
  [[nodiscard]] constexpr Spacing spacing() const {
    const std::size_t gap = depth < 6 ? 0 : depth < 10 ? 1 : 5;
    return {columns() * block_words, (band_rows * columns() + gap) * block_words};
  }

  /// Of a polynomial modulo one prime.
  [[nodiscard]] constexpr std::size_t words() const {
    return packed() ? packed_offset(0, row_blocks()) : spacing().offset(rows);
  }
  [[nodiscard]] constexpr std::size_t bytes() const { return words() * sizeof(Word); }

  /// So many rows at a time lie end to end.
  [[nodiscard]] constexpr int adjacent_rows() const {
    return words() == coefficients() ? rows : band_rows;
  }

  bool operator==(const Shape&) const = default;
};

}  // namespace nttmul::detail
