#include <arm_neon.h>

#include "backend/backend.hpp"
#include "backend/double_lanes.hpp"
#include "backend/schedules.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::detail {
namespace {

struct Neon : NeonSchedule {
  using Ints = uint64x2_t;
  using Vec = float64x2_t;

  template <class V>
  NTTMUL_INLINE static V in_order(V x) {
    return x;
  }

  NTTMUL_INLINE static Vec fma(Vec x, Vec y, Vec z) { return vfmaq_f64(z, x, y); }
  NTTMUL_INLINE static Vec fms(Vec x, Vec y, Vec z) { return vfmaq_f64(-z, x, y); }
  NTTMUL_INLINE static Vec fnma(Vec x, Vec y, Vec z) { return vfmsq_f64(z, x, y); }
  NTTMUL_INLINE static Vec round(Vec x) { return vrndnq_f64(x); }

  NTTMUL_INLINE static bool any_above(Ints x, Ints limit) {
    return vmaxvq_u32(vreinterpretq_u32_u64(vcgtq_u64(x, limit))) != 0;
  }
};

}  // namespace

constinit const Kernels neon_kernels = kernels_for<DoubleLanes<Neon>>();

}  // namespace nttmul::detail
