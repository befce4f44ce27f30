// Products across the ranks of an MPI communicator. Link with nttmul-mpi.
//
// A natural number is spread over the ranks in consecutive blocks of limbs: rank 0 has the least
// significant, and rank 1 the next. A block may have any length, or none.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/mpi.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <mpi.h>

#include <cstddef>
#include <nttmul/nttmul.hpp>
#include <span>
#include <vector>

namespace nttmul::mpi {

struct Block {
  std::size_t first;  ///< limb
  std::size_t size;
};

/// This rank's block of a number that is spread evenly, which balances the ranks' memory.
[[nodiscard]] NTTMUL_API Block even_block(MPI_Comm communicator, std::size_t limbs);

/// r = a * b, where each argument is this rank's block. Collective. The blocks of r have as many
/// limbs together as those of a and b, and overlap neither.
///
/// If one rank fails, all throw the same Error or std::bad_alloc. What a callback throws passes on
/// from its own rank, and cancels the others. The least `threads` and the least `memory_limit` of
/// any rank hold for all. More than one thread needs MPI_THREAD_FUNNELED.
NTTMUL_API void fft_mul(MPI_Comm communicator, std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
                        std::span<const mp_limb_t> b, const Options& options = {});

/// The same, which returns this rank's even block of the product.
[[nodiscard]] NTTMUL_API std::vector<mp_limb_t> fft_mul(MPI_Comm communicator,
                                                        std::span<const mp_limb_t> a,
                                                        std::span<const mp_limb_t> b,
                                                        const Options& options = {});

}  // namespace nttmul::mpi

#endif
