// The AVX-512F back end's products that are too small for a transform.
#include <gmp.h>
#include <immintrin.h>

#include "backend/backend.hpp"
#include "kernel/prelude.hpp"
#include "runtime/float_scope.hpp"

NTTMUL_TARGET_BEGIN("avx512f,avx2,fma")

#include "kernel/double_product.hpp"

namespace nttmul::detail {
namespace {

/// See avx2_small.cpp for what these do.
struct Avx512Digits {
  static constexpr int width = 8;
  using Vec = double __attribute__((vector_size(64)));
  using Ints = Word __attribute__((vector_size(64)));
  using SignedInts = std::int64_t __attribute__((vector_size(64)));
  using HalfInts = std::uint32_t __attribute__((vector_size(64)));

  template <class V>
  NTTMUL_INLINE static V in_order(V x) {
    asm volatile("" : "+v"(x));
    return x;
  }

  NTTMUL_INLINE static Vec fma(Vec x, Vec y, Vec z) { return _mm512_fmadd_pd(x, y, z); }
  NTTMUL_INLINE static Ints bits_of(Vec x) { return Ints(x); }
  NTTMUL_INLINE static bool is_zero(Ints x) {
    return _mm512_test_epi64_mask(__m512i(x), __m512i(x)) == 0;
  }

  NTTMUL_INLINE static Ints load_first(const Word* from, std::size_t count) {
    return Ints(_mm512_maskz_loadu_epi64((1U << count) - 1, from));
  }
  NTTMUL_INLINE static void store_first(Word* to, Ints x, std::size_t count) {
    _mm512_mask_storeu_epi64(to, (1U << count) - 1, __m512i(x));
  }
};

}  // namespace

void avx512f_small_product(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn) {
  DoubleProduct<Avx512Digits>::multiply(r, a, an, b, bn);
}

}  // namespace nttmul::detail

NTTMUL_TARGET_END
