// One product, or another operation, in a fresh process, where nothing is left over from earlier
// calls.
#pragma once

#include <cstddef>
#include <nttmul/nttmul.hpp>
#include <string>

namespace nttmul::bench {

struct FreshRun {
  double seconds = 0;
  std::size_t peak_bytes = 0;  ///< resident, beside the operands and the result
};

/// The limbs of a product's operands, with bn <= an. A square has one operand.
struct Sizes {
  std::size_t an;
  std::size_t bn = an;
  bool square = false;
};

/// `who` is "nttmul", "gmp" or the description of a peer. The result is checked by residues.
/// "nttmul:NAME" and "gmp:NAME" run that operation on `an` instead; its peak includes integer
/// results.
FreshRun run_fresh(const std::string& who, Sizes sizes, const Options& options = {});

/// `bytes` in multiples of the product's size.
inline double per_product(std::size_t bytes, Sizes sizes) {
  return static_cast<double>(bytes) /
         static_cast<double>((sizes.an + sizes.bn) * sizeof(mp_limb_t));
}

}  // namespace nttmul::bench
