// The functions of <nttmul/mpi.hpp>.
#include <nttmul/mpi.hpp>

#include "mpi/product.hpp"
#include "runtime/workspace.hpp"

namespace nttmul::mpi {
namespace {

/// Beside a shared libnttmul this library has its own engine, which release_memory cannot reach. So
/// it keeps nothing between calls.
struct Call {
  Call() = default;
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() {
    if (NTTMUL_OWN_ENGINE) detail::Workspace::release_idle();
  }
};

}  // namespace

Block even_block(MPI_Comm communicator, std::size_t limbs) {
  const detail::Range part = detail::Group(communicator).even_part(limbs);
  return {part.begin, part.size()};
}

void fft_mul(MPI_Comm communicator, std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
             std::span<const mp_limb_t> b, const Options& options) {
  const Call call;
  const auto given = [&r](std::size_t /*limbs*/) { return r; };
  multiply_spread(detail::Group(communicator), given, a, b, options);
}

std::vector<mp_limb_t> fft_mul(MPI_Comm communicator, std::span<const mp_limb_t> a,
                               std::span<const mp_limb_t> b, const Options& options) {
  const Call call;
  const detail::Group group(communicator);
  std::vector<mp_limb_t> r;
  const auto allocated = [&](std::size_t limbs) {
    r.resize(group.even_part(limbs).size());
    return std::span(r);
  };
  multiply_spread(group, allocated, a, b, options);
  return r;
}

}  // namespace nttmul::mpi
