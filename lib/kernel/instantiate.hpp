// Every kernel of the transform, for one lane type.
#pragma once

#include "kernel/descent.hpp"
#include "kernel/to_coefficients.hpp"
#include "kernel/to_integer.hpp"
#include "kernel/top.hpp"

namespace nttmul::detail {

template <Lanes L>
constexpr Kernels kernels_for(decltype(Kernels::schoolbook) schoolbook = nullptr) {
  return {.radix_bits = L::radix_bits,
          .uses_floating_point = L::uses_floating_point,
          .encode = L::encode,
          .scale_roots = scale_roots<L>,
          .forward_top = forward_top<L>,
          .descend = descend<L>,
          .branch = branch<L>,
          .inverse_top = inverse_top<L>,
          .to_integer = to_integer<L>,
          .to_coefficients = to_coefficients<L>,
          .schoolbook = schoolbook};
}

}  // namespace nttmul::detail
