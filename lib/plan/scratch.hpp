// How many bytes the parts of a product take.
#pragma once

#include <algorithm>
#include <bit>

#include "plan/shape.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {

inline constexpr std::size_t page_bytes = 4096;
inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

/// From the residues modulo one prime to those modulo the next, off each other's cache sets.
constexpr std::size_t prime_stride(const Shape& shape) { return shape.words() + 3 * block_words; }
constexpr std::size_t residue_words(const Shape& shape) {
  return shape.primes * prime_stride(shape);
}

/// A row unpacked, off the cache sets of the next.
constexpr std::size_t row_slot_words(const Shape& shape) {
  return (shape.row_blocks() + 5) * block_words;
}

/// What a writer may keep for each row, between panels.
inline constexpr std::size_t run_words = 7 * block_words;

/// Of each thread that works on packed residues: a panel, or a row of each operand.
constexpr std::size_t buffer_words(const Shape& shape) {
  if (!shape.packed()) return 0;
  return std::max(residue_words(shape.panel()) + shape.row_count() * run_words,
                  2 * row_slot_words(shape));
}

/// All the roots of a small transform are stored. A large one stores those that it derives the
/// others from, and those down to the first pass over its rows.
constexpr std::size_t roots_stored(const Shape& shape) {
  const std::size_t all = std::bit_ceil(shape.blocks() / 2);
  if (all <= max_known_roots) return all;
  return std::max(std::size_t{1} << (derived_depth - 1), std::bit_ceil(shape.row_count() * 2));
}

/// A root and its inverse, each with a companion.
constexpr std::size_t table_bytes(int prime_count, std::size_t roots) {
  return round_up(prime_count * roots * 4 * sizeof(Word), page_bytes);
}

/// The workspace's own fields, the primes' generators among them.
inline constexpr std::size_t bookkeeping_bytes = 4 * page_bytes;

}  // namespace nttmul::detail
