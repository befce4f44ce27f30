// The instructions that backend/avx512ifma.cpp uses, lane by lane in ordinary arithmetic.
#pragma once

#include <cstring>

#include "kernel/kernels.hpp"

namespace nttmul::test {

struct EmulatedIfma {
  using Word = detail::Word;
  using Byte = detail::Byte;
  using Permutation = detail::Layout::Permutation;

  static constexpr int width = 8;
  static constexpr int registers = 32;
  static constexpr bool can_stream = false;
  using Ints = Word __attribute__((vector_size(64)));
  using Vec = Ints;

  static Vec in_order(Vec x) { return x; }
  static void clear(Vec& x) { x = Vec{}; }

  template <int N>
  static Vec straddle(Vec low, Vec high) {
    return __builtin_shufflevector(low, high, N, N + 1, N + 2, N + 3, N + 4, N + 5, N + 6, N + 7);
  }

  static Vec madd_low(Vec sum, Vec x, Vec y) { return sum + (x * y & mask); }
  static Vec madd_high(Vec sum, Vec x, Vec y) {
    for (int i = 0; i < width; ++i) {
      sum[i] += static_cast<Word>(detail::DoubleWord{x[i] & mask} * (y[i] & mask) >> 52);
    }
    return sum;
  }

  static Vec look_up(Vec index, Vec low, Vec high) {
    Vec found{};
    for (int i = 0; i < width; ++i)
      found[i] = (index[i] & 8) == 0 ? low[index[i] % 8] : high[index[i] % 8];
    return found;
  }

  static Vec permute_bytes(Vec x, const Permutation& index) { return permute_bytes(x, x, index); }
  static Vec permute_bytes(Vec low, Vec high, const Permutation& index) {
    const Vec both[] = {low, high};
    Vec bytes{};
    for (int b = 0; b < 64; ++b) {
      reinterpret_cast<Byte*>(&bytes)[b] = reinterpret_cast<const Byte*>(both)[index[b] % 128];
    }
    return bytes;
  }
  static Vec merge_bytes(Vec bytes, Vec x, const Permutation& index) {
    for (int b = 0; b < 64; ++b) {
      if (index[b] < 128) continue;
      reinterpret_cast<Byte*>(&bytes)[b] = reinterpret_cast<const Byte*>(&x)[index[b] % 64];
    }
    return bytes;
  }

  static unsigned lanes_above(Vec x, Vec limit) {
    unsigned lanes = 0;
    for (int i = 0; i < width; ++i) lanes |= x[i] > limit[i] ? 1U << i : 0;
    return lanes;
  }

  static Vec load_bytes(const Byte* from, std::size_t count) {
    Vec x{};
    std::memcpy(&x, from, count);
    return x;
  }
  static void store_bytes(Byte* to, Vec x, std::size_t count) { std::memcpy(to, &x, count); }

 private:
  static constexpr Word mask = detail::low_bits(52);
};

}  // namespace nttmul::test
