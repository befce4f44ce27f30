// The tree that both conversions walk, and the powers of the base that separate its nodes.
#pragma once

#include <array>

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// A node of level j has leaf * 2^j chunks of digits; the most significant may have fewer.
struct ChunkTree {
  std::size_t chunks = 0;
  std::size_t leaf = 0;
  int levels = 0;  ///< above the leaves

  /// The lowest whose top level has at most `roots` nodes, with leaves of at most `most` chunks.
  static ChunkTree of(std::size_t chunks, std::size_t roots, std::size_t most) {
    const int levels = static_cast<int>(std::bit_width((chunks - 1) / (roots * most)));
    return {chunks, ceil_div(chunks, roots << levels), levels};
  }

  [[nodiscard]] std::size_t span(int level) const { return leaf << level; }
  [[nodiscard]] std::size_t nodes(int level) const { return ceil_div(chunks, span(level)); }
};

/// limbs * B^zeros. In an even base the zero limbs are a good part of a power: 30% in decimal.
struct Power {
  ConstLimbs limbs;  ///< at least two, unless that is all
  std::size_t zeros = 0;

  [[nodiscard]] std::size_t size() const { return zeros + limbs.size(); }
};

/// chunk_base^tree.span(j), for the first `count` levels j.
class Powers {
 public:
  static Needs needs(const ChunkTree& tree, int count);

  Powers(Word chunk_base, const ChunkTree& tree, int count, Computation& computation);

  const Power& operator[](int level) const { return powers_[level]; }

 private:
  Computation::Frame frame_;
  std::array<Power, 40> powers_;
};

}  // namespace nttmul::detail
