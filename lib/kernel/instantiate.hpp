// Every kernel of the transform, for one lane type.
#pragma once

#include "kernel/columns.hpp"
#include "kernel/packing.hpp"
#include "kernel/rows.hpp"
#include "kernel/to_coefficients.hpp"
#include "kernel/to_integer.hpp"

namespace nttmul::detail {

template <Lanes L>
constexpr Kernels kernels_for(decltype(Kernels::schoolbook) schoolbook = nullptr,
                              decltype(Kernels::lehmer) lehmer = nullptr) {
  return {.radix_bits = L::radix_bits,
          .uses_floating_point = L::uses_floating_point,
          .pass_levels = L::pass_levels,
          .encode = L::encode,
          .fill_roots = fill_roots<L>,
          .forward_columns = forward_columns<L>,
          .transform_rows = transform_rows<L>,
          .combine_rows = combine_rows<L>,
          .branch = branch<L>,
          .pass = whole_pass<L>,
          .inverse_columns = inverse_columns<L>,
          .pack = transfer<L, Transfer::pack>,
          .unpack = transfer<L, Transfer::unpack>,
          .to_integer = to_integer<L>,
          .to_coefficients = to_coefficients<L>,
          .schoolbook = schoolbook,
          .lehmer = lehmer};
}

}  // namespace nttmul::detail
