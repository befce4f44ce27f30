#include <immintrin.h>

#include "backend/backend.hpp"
#include "backend/schedules.hpp"
#include "kernel/prelude.hpp"

NTTMUL_TARGET_BEGIN("avx512f,avx512vl,avx512dq,avx512bw,avx512vbmi,avx512ifma,bmi,bmi2")

#include "backend/ifma_lanes.hpp"
#include "kernel/instantiate.hpp"
#include "kernel/small_product.hpp"

namespace nttmul::detail {
namespace {

struct Avx512 : Avx512ifmaSchedule {
  using Ints = Word __attribute__((vector_size(64)));
  using Vec = Ints;

  NTTMUL_INLINE static Vec in_order(Vec x) {
    asm volatile("" : "+v"(x));
    return x;
  }

  /// The compiler's own choice for this is a permutation that needs a register and a copy.
  template <int N>
  NTTMUL_INLINE static Vec straddle(Vec low, Vec high) {
    return Vec(_mm512_maskz_alignr_epi64(0xff, __m512i(high), __m512i(low), N));
  }

  /// sum + the low or high 52 bits of the product of the low 52 bits of x and y.
  NTTMUL_INLINE static Vec madd_low(Vec sum, Vec x, Vec y) {
    return Vec(_mm512_madd52lo_epu64(__m512i(sum), __m512i(x), __m512i(y)));
  }
  NTTMUL_INLINE static Vec madd_high(Vec sum, Vec x, Vec y) {
    return Vec(_mm512_madd52hi_epu64(__m512i(sum), __m512i(x), __m512i(y)));
  }

  /// The lane of (low, high) that the low four bits of each index name.
  NTTMUL_INLINE static Vec look_up(Vec index, Vec low, Vec high) {
    return Vec(_mm512_permutex2var_epi64(__m512i(low), __m512i(index), __m512i(high)));
  }

  /// The bytes of x, or of (low, high), that the low six or seven bits of each index name.
  NTTMUL_INLINE static Vec permute_bytes(Vec x, const Layout::Permutation& index) {
    return Vec(
        _mm512_maskz_permutexvar_epi8(~__mmask64{0}, _mm512_loadu_si512(&index), __m512i(x)));
  }
  NTTMUL_INLINE static Vec permute_bytes(Vec low, Vec high, const Layout::Permutation& index) {
    asm("" : "+v"(low), "+v"(high));  // or each permutation loads them again
    return Vec(_mm512_permutex2var_epi8(__m512i(low), _mm512_loadu_si512(&index), __m512i(high)));
  }

  /// `bytes`, with a byte of x wherever the index is 128 or more.
  NTTMUL_INLINE static Vec merge_bytes(Vec bytes, Vec x, const Layout::Permutation& index) {
    const __m512i from = _mm512_loadu_si512(&index);
    return Vec(
        _mm512_mask_permutexvar_epi8(__m512i(bytes), _mm512_movepi8_mask(from), from, __m512i(x)));
  }

  /// A bit for each lane.
  NTTMUL_INLINE static unsigned lanes_above(Vec x, Vec limit) {
    return _mm512_cmpgt_epu64_mask(__m512i(x), __m512i(limit));
  }

  /// These touch only the first `count` bytes.
  NTTMUL_INLINE static Vec load_bytes(const Byte* from, std::size_t count) {
    return Vec(_mm512_maskz_loadu_epi8(_bzhi_u64(~Word{0}, count), from));
  }
  NTTMUL_INLINE static void store_bytes(Byte* to, Vec x, std::size_t count) {
    _mm512_mask_storeu_epi8(to, _bzhi_u64(~Word{0}, count), __m512i(x));
  }

  /// x = 0, in a way that keeps a short loop of these from becoming a call of memset.
  NTTMUL_INLINE static void clear(Vec& x) { static_cast<volatile Vec&>(x) = Vec{}; }

  NTTMUL_INLINE static void stream(Word* to, Vec x) {
    _mm512_stream_si512(reinterpret_cast<__m512i*>(to), __m512i(x));
  }
  NTTMUL_INLINE static void fence() { _mm_sfence(); }
};

}  // namespace

constinit const Kernels avx512ifma_kernels =
    kernels_for<IfmaLanes<Avx512>>(SmallProduct<Vectors<Avx512>>::multiply, avx2_lehmer);

}  // namespace nttmul::detail

NTTMUL_TARGET_END
