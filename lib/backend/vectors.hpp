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

  /// So many low bits of one, and the rest of the other.
  template <int Bits>
  NTTMUL_INLINE static Ints blend(Ints low, Ints high) {
    if constexpr (width == 4) {
      return Isa::template blend_shorts<Bits / 16>(low, high);
    } else {
      return ((low ^ high) & low_bits(Bits)) ^ high;
    }
  }
  NTTMUL_INLINE static Ints shift_out(Ints x, Ints count) { return x << count; }

  NTTMUL_INLINE static Vec load(const Word* from) { return as<Vec>(load_ints(from)); }
  NTTMUL_INLINE static void store(Word* to, Vec x) { store_ints(to, as<Ints>(x)); }
  NTTMUL_INLINE static Vec broadcast(Word word) { return as<Vec>(repeat(word)); }

  /// Later reads are loads: the compiler would take a lane out of its register, which is slower.
  template <class T>
  NTTMUL_INLINE static void keep_in_memory(T& object) {
    asm volatile("" : "+m"(object));
  }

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

  static constexpr bool moves_pairs = width >= 4;

  template <int Digits>
  struct Places {
    NTTMUL_INLINE Places(const Layout& layout, int part) {
      NTTMUL_UNROLL for (int i = 0; i < Digits * width; ++i) {
        offsets[i / width][i % width] = layout.offset[i / width][part * width + i % width];
      }
    }
    Word offsets[Digits][width];
  };

  template <int Digits>
  NTTMUL_INLINE static void gather(Ints* words, const Byte* block, const Places<Digits>& places) {
    NTTMUL_UNROLL for (int j = 0; j < Digits; j += moves_pairs ? 2 : 1) {
      const Word* const offsets = places.offsets[j];
      if constexpr (moves_pairs) {
        const Ints even = Isa::load_pairs(block, offsets);
        const Ints odd = Isa::load_pairs(block, offsets + 1);
        words[j] = Isa::low_words(even, odd);
        if (j + 1 < Digits) words[j + 1] = Isa::high_words(even, odd);
      } else {
        Word lanes[width];
        NTTMUL_UNROLL for (int i = 0; i < width; ++i) {
          std::memcpy(lanes + i, block + offsets[i], sizeof(Word));
        }
        words[j] = load_ints(lanes);
      }
    }
  }

  /// In the order of their addresses.
  template <int Digits>
  NTTMUL_INLINE static void scatter(Byte* block, const Ints* words, const Places<Digits>& places) {
    unroll<width>([&](auto i) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int j = 0; j < Digits; j += moves_pairs ? 2 : 1) {
        Byte* const to = block + places.offsets[j][i];
        if constexpr (moves_pairs) {
          const Ints next = words[std::min(j + 1, Digits - 1)];
          Isa::template store_pair<i / 2>(
              to, i % 2 == 0 ? Isa::low_words(words[j], next) : Isa::high_words(words[j], next));
        } else {
          std::memcpy(to, reinterpret_cast<const Byte*>(words + j) + i * sizeof(Word),
                      sizeof(Word));
        }
      }
    });
  }
};

}  // namespace nttmul::detail
