// One n x n product, or another operation, in a fresh process, where nothing is left over from
// earlier calls.
#pragma once

#include <cstddef>
#include <nttmul/nttmul.hpp>
#include <string>

namespace nttmul::bench {

struct FreshRun {
  double seconds = 0;
  std::size_t peak_bytes = 0;  ///< resident, beside the operands and the result
};

/// `who` is "nttmul", "gmp" or the description of a peer. The result is checked by residues.
/// "nttmul:NAME" and "gmp:NAME" run that operation instead; its peak includes integer results.
FreshRun run_fresh(const std::string& who, std::size_t n, const Options& options = {});

/// `bytes` in multiples of the size of an n x n product.
inline double per_product(std::size_t bytes, std::size_t n) {
  return static_cast<double>(bytes) / static_cast<double>(2 * n * sizeof(mp_limb_t));
}

}  // namespace nttmul::bench
