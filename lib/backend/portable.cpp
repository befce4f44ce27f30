#include "backend/backend.hpp"
#include "backend/montgomery_lanes.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::detail {

constinit const Kernels portable_kernels = kernels_for<MontgomeryLanes<Scalars>>();

}  // namespace nttmul::detail
