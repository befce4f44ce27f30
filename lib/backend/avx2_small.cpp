// The AVX2 back end's products that are too small for a transform.
#include <gmp.h>
#include <immintrin.h>

#include "backend/backend.hpp"
#include "kernel/prelude.hpp"
#include "runtime/float_scope.hpp"

NTTMUL_TARGET_BEGIN("avx2,fma")

#include "kernel/double_product.hpp"

namespace nttmul::detail {
namespace {

struct Avx2Digits {
  static constexpr int width = 4;
  using Vec = double __attribute__((vector_size(32)));
  using Ints = Word __attribute__((vector_size(32)));
  using SignedInts = std::int64_t __attribute__((vector_size(32)));
  using HalfInts = std::uint32_t __attribute__((vector_size(32)));

  /// x itself, computed into a register no later than here. The compiler forgets its value.
  template <class V>
  NTTMUL_INLINE static V in_order(V x) {
    asm volatile("" : "+x"(x));
    return x;
  }

  NTTMUL_INLINE static Vec fma(Vec x, Vec y, Vec z) { return _mm256_fmadd_pd(x, y, z); }
  NTTMUL_INLINE static Ints bits_of(Vec x) { return Ints(x); }
  NTTMUL_INLINE static bool is_zero(Ints x) { return _mm256_testz_si256(__m256i(x), __m256i(x)); }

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

void avx2_small_product(Word* r, const Word* a, std::size_t an, const Word* b, std::size_t bn) {
  DoubleProduct<Avx2Digits>::multiply(r, a, an, b, bn);
}

}  // namespace nttmul::detail

NTTMUL_TARGET_END
