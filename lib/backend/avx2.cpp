#include <immintrin.h>

#include "backend/backend.hpp"
#include "kernel/prelude.hpp"

// clang takes a struct of two vectors for one of 512 bits. No such argument leaves this file.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpsabi"
#endif

NTTMUL_TARGET_BEGIN("avx2,fma")

#include "backend/double_lanes.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::detail {
namespace {

struct Avx2 {
  static constexpr int width = 4;
  static constexpr bool can_stream = true;
  using Ints = Word __attribute__((vector_size(32)));
  using Vec = double __attribute__((vector_size(32)));
  static constexpr int registers = 16;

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

  /// For lanes below 2^63.
  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return _mm256_movemask_pd(__m256d(limit - x)) != 0;
  }

  NTTMUL_INLINE static void stream(Word* to, Vec x) {
    _mm256_stream_pd(reinterpret_cast<double*>(to), x);
  }
  NTTMUL_INLINE static void fence() { _mm_sfence(); }
};

}  // namespace

constinit const Kernels avx2_kernels = kernels_for<DoubleLanes<Avx2>>();

}  // namespace nttmul::detail

NTTMUL_TARGET_END
