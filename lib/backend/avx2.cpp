#include <gmp.h>
#include <immintrin.h>

#include "backend/backend.hpp"
#include "backend/schedules.hpp"
#include "kernel/prelude.hpp"
#include "runtime/float_scope.hpp"

// clang takes a struct of two vectors for one of 512 bits. No such argument leaves this file.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpsabi"
#endif

NTTMUL_TARGET_BEGIN("avx2,fma")

#include "backend/double_lanes.hpp"
#include "kernel/double_lehmer.hpp"
#include "kernel/double_product.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::detail {
namespace {

struct Avx2 : Avx2Schedule {
  using Ints = Word __attribute__((vector_size(32)));
  using Vec = double __attribute__((vector_size(32)));
  using SignedInts = std::int64_t __attribute__((vector_size(32)));
  using HalfInts = std::uint32_t __attribute__((vector_size(32)));

  /// x itself, computed into a register no later than here. The compiler forgets its value.
  template <class V>
  NTTMUL_INLINE static V in_order(V x) {
    asm volatile("" : "+x"(x));
    return x;
  }

  NTTMUL_INLINE static Vec fma(Vec x, Vec y, Vec z) { return _mm256_fmadd_pd(x, y, z); }
  NTTMUL_INLINE static Vec fms(Vec x, Vec y, Vec z) { return _mm256_fmsub_pd(x, y, z); }
  NTTMUL_INLINE static Vec fnma(Vec x, Vec y, Vec z) { return _mm256_fnmadd_pd(x, y, z); }
  NTTMUL_INLINE static Vec round(Vec x) {
    return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
  }

  /// Two words from offsets[0], and two from offsets[2].
  NTTMUL_INLINE static Ints load_pairs(const Byte* from, const Word* offsets) {
    return Ints(_mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(from + offsets[2]),
                                    reinterpret_cast<const __m128i*>(from + offsets[0])));
  }
  template <int N>
  NTTMUL_INLINE static void store_pair(Byte* to, Ints x) {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(to), N == 0
                                                         ? _mm256_castsi256_si128(__m256i(x))
                                                         : _mm256_extracti128_si256(__m256i(x), 1));
  }

  /// The first words of the pairs of x and y, side by side; and the second.
  NTTMUL_INLINE static Ints low_words(Ints x, Ints y) {
    return __builtin_shufflevector(x, y, 0, 4, 2, 6);
  }
  NTTMUL_INLINE static Ints high_words(Ints x, Ints y) {
    return __builtin_shufflevector(x, y, 1, 5, 3, 7);
  }

  /// The first N pieces of 16 bits in each lane from one, and the rest from the other.
  template <int N>
  NTTMUL_INLINE static Ints blend_shorts(Ints low, Ints high) {
    return Ints(_mm256_blend_epi16(__m256i(high), __m256i(low), ((1 << N) - 1) * 0x11));
  }

  /// For lanes below 2^63.
  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return _mm256_movemask_pd(__m256d(limit - x)) != 0;
  }
  NTTMUL_INLINE static bool is_zero(Ints x) { return _mm256_testz_si256(__m256i(x), __m256i(x)); }
  NTTMUL_INLINE static Ints bits_of(Vec x) { return Ints(x); }

  /// These touch only the first `count` words, from one to three quarters of a vector. The other
  /// lanes load as zero.
  NTTMUL_INLINE static Ints load_first(const Word* from, std::size_t count) {
    return Ints{from[0], count > 1 ? from[1] : 0, count > 2 ? from[2] : 0, 0};
  }
  NTTMUL_INLINE static void store_first(Word* to, Ints x, std::size_t count) {
    to[0] = x[0];
    if (count > 1) to[1] = x[1];
    if (count > 2) to[2] = x[2];
  }
};

}  // namespace

void avx2_lehmer(LehmerRun& run, Word* scratch) { DoubleLehmer<Avx2>::run(run, scratch); }

constinit const Kernels avx2_kernels =
    kernels_for<DoubleLanes<Avx2>>(DoubleProduct<Avx2>::multiply, avx2_lehmer);

}  // namespace nttmul::detail

NTTMUL_TARGET_END
