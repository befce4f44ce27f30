// Doubles in 512 bits, for the CPUs that have AVX-512 without IFMA.
#include <gmp.h>
#include <immintrin.h>

#include "backend/backend.hpp"
#include "backend/schedules.hpp"
#include "kernel/prelude.hpp"
#include "runtime/float_scope.hpp"

NTTMUL_TARGET_BEGIN("avx512f,avx2,fma")

#include "backend/double_lanes.hpp"
#include "kernel/double_product.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::detail {
namespace {

/// avx2.cpp describes those that it has too.
struct Avx512f : Avx512fSchedule {
  using Ints = Word __attribute__((vector_size(64)));
  using Vec = double __attribute__((vector_size(64)));
  using SignedInts = std::int64_t __attribute__((vector_size(64)));
  using HalfInts = std::uint32_t __attribute__((vector_size(64)));

  template <class V>
  NTTMUL_INLINE static V in_order(V x) {
    asm volatile("" : "+v"(x));
    return x;
  }

  NTTMUL_INLINE static Vec fma(Vec x, Vec y, Vec z) { return _mm512_fmadd_pd(x, y, z); }
  NTTMUL_INLINE static Vec fms(Vec x, Vec y, Vec z) { return _mm512_fmsub_pd(x, y, z); }
  NTTMUL_INLINE static Vec fnma(Vec x, Vec y, Vec z) { return _mm512_fnmadd_pd(x, y, z); }
  NTTMUL_INLINE static Vec round(Vec x) {
    return _mm512_maskz_roundscale_pd(0xff, x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
  }

  template <int N, class V>
  NTTMUL_INLINE static V straddle(V low, V high) {
    return V(_mm512_maskz_alignr_epi64(0xff, __m512i(high), __m512i(low), N));
  }

  /// Two words from each of offsets[0], [2], [4] and [6].
  NTTMUL_INLINE static Ints load_pairs(const Byte* from, const Word* offsets) {
    const auto pair = [&](int i) NTTMUL_INLINE_LAMBDA {
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from + offsets[2 * i]));
    };
    __m512i pairs = _mm512_maskz_broadcast_i32x4(0xffff, pair(0));
    NTTMUL_UNROLL for (int i = 1; i < 4; ++i) {
      pairs = _mm512_mask_broadcast_i32x4(pairs, 0xf << 4 * i, pair(i));
    }
    return Ints(pairs);
  }
  template <int N>
  NTTMUL_INLINE static void store_pair(Byte* to, Ints x) {
    const auto pair = __builtin_shufflevector(x, x, 2 * N, 2 * N + 1);
    std::memcpy(to, &pair, sizeof pair);
  }

  /// The first words of the pairs of x and y, side by side; and the second.
  NTTMUL_INLINE static Ints low_words(Ints x, Ints y) {
    return __builtin_shufflevector(x, y, 0, 8, 2, 10, 4, 12, 6, 14);
  }
  NTTMUL_INLINE static Ints high_words(Ints x, Ints y) {
    return __builtin_shufflevector(x, y, 1, 9, 3, 11, 5, 13, 7, 15);
  }

  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return _mm512_cmpgt_epu64_mask(__m512i(x), __m512i(limit)) != 0;
  }
  NTTMUL_INLINE static bool is_zero(Ints x) {
    return _mm512_test_epi64_mask(__m512i(x), __m512i(x)) == 0;
  }
  NTTMUL_INLINE static Ints bits_of(Vec x) { return Ints(x); }

  NTTMUL_INLINE static Ints load_first(const Word* from, std::size_t count) {
    return Ints(_mm512_maskz_loadu_epi64((1U << count) - 1, from));
  }
  NTTMUL_INLINE static void store_first(Word* to, Ints x, std::size_t count) {
    _mm512_mask_storeu_epi64(to, (1U << count) - 1, __m512i(x));
  }

  NTTMUL_INLINE static void stream(Word* to, Vec x) {
    _mm512_stream_pd(reinterpret_cast<double*>(to), x);
  }
  NTTMUL_INLINE static void fence() { _mm_sfence(); }
};

}  // namespace

constinit const Kernels avx512f_kernels =
    kernels_for<DoubleLanes<Avx512f>>(DoubleProduct<Avx512f>::multiply, avx2_lehmer);

}  // namespace nttmul::detail

NTTMUL_TARGET_END
