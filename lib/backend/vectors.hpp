// The part of a lane type that is the same on every instruction set, in the compiler's own vectors.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// Isa has `width`, and the vector types Ints and Vec. It is local to its back end's file, which
/// keeps these functions from being shared with code for another instruction set.
template <class Isa>
struct Vectors : Isa {
  using Isa::width;
  using typename Isa::Ints;
  using typename Isa::Vec;

  struct Factor {
    Vec value;
    Vec companion;
  };

  template <class To, class From>
  NTTMUL_INLINE static To as(From x) {
    return __builtin_bit_cast(To, x);
  }

  NTTMUL_INLINE static Ints load_ints(const void* from) {
    Ints x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }
  NTTMUL_INLINE static void store_ints(void* to, Ints x) { std::memcpy(to, &x, sizeof x); }
  NTTMUL_INLINE static Ints repeat(Word word) { return Ints{} + word; }
  NTTMUL_INLINE static Ints min(Ints x, Ints y) { return x < y ? x : y; }

  NTTMUL_INLINE static Vec load(const Word* from) { return as<Vec>(load_ints(from)); }
  NTTMUL_INLINE static void store(Word* to, Vec x) { store_ints(to, as<Ints>(x)); }
  NTTMUL_INLINE static Vec broadcast(Word word) { return as<Vec>(repeat(word)); }

  /// The address may be past the end of its array.
  NTTMUL_INLINE static void prefetch(const void* base, std::size_t bytes) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(
        reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(base) + bytes), 0, 2);
  }

  template <int N, class V>
  NTTMUL_INLINE static V window(V low, V high) {
    if constexpr (N == 0) {
      return low;
    } else if constexpr (N == width) {
      return high;
    } else if constexpr (width == 2) {
      return __builtin_shufflevector(low, high, N, N + 1);
    } else if constexpr (width == 4) {
      return __builtin_shufflevector(low, high, N, N + 1, N + 2, N + 3);
    } else {
      return Isa::template straddle<N>(low, high);
    }
  }

  /// The words that hold digit j of one register of a block.
  NTTMUL_INLINE static Ints gather(const Byte* block, const Layout& layout, int j, int part,
                                   int /*window*/) {
    const auto word = [&](int lane) NTTMUL_INLINE_LAMBDA {
      Word loaded = 0;
      std::memcpy(&loaded, block + layout.offset[j][part * width + lane], sizeof loaded);
      return loaded;
    };
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) NTTMUL_INLINE_LAMBDA {
      return Ints{word(Lane)...};
    }
    (std::make_integer_sequence<int, width>{});
  }

  /// The reverse, for a whole block. Each word overwrites the end of the one before it.
  template <int Digits>
  NTTMUL_INLINE static void scatter(Byte* block, const Ints (&words)[block_words / width][Digits],
                                    const Layout& layout) {
    NTTMUL_UNROLL for (std::size_t i = 0; i < block_words; ++i) {
      NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
        const auto* lanes = reinterpret_cast<const Byte*>(&words[i / width][j]);
        std::memcpy(block + layout.offset[j][i], lanes + i % width * sizeof(Word), sizeof(Word));
      }
    }
  }
};

}  // namespace nttmul::detail
