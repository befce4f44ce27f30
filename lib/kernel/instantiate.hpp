// Every kernel of the transform, for one lane type.
#pragma once

#include "kernel/descent.hpp"
#include "kernel/packing.hpp"
#include "kernel/to_coefficients.hpp"
#include "kernel/to_integer.hpp"
#include "kernel/top.hpp"

namespace nttmul::detail {

template <Lanes L>
constexpr Kernels kernels_for(decltype(Kernels::schoolbook) schoolbook = nullptr) {
  return {.radix_bits = L::radix_bits,
          .uses_floating_point = L::uses_floating_point,
          .pass_levels = L::pass_levels,
          .encode = L::encode,
          .fill_roots = fill_roots<L>,
          .forward_top = forward_top<L>,
          .descend = descend<L>,
          .branch = branch<L>,
          .pass = whole_pass<L>,
          .inverse_top = inverse_top<L>,
          .pack = transfer<L, Transfer::pack>,
          .unpack = transfer<L, Transfer::unpack>,
          .to_integer = to_integer<L>,
          .to_coefficients = to_coefficients<L>,
          .schoolbook = schoolbook};
}

}  // namespace nttmul::detail
