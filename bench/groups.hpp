// The groups of cases; docs/benchmarks.md says what each one shows.
#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "harness/cases.hpp"
#include "harness/operands.hpp"

namespace nttmul::bench {

struct Band {
  std::size_t low;
  std::size_t high;
};

inline constexpr std::size_t largest_size = 1 << 24;
inline constexpr std::array<Band, 4> bands = {
    {{16, 256}, {256, 4096}, {4096, 65536}, {65536, largest_size}}};

inline std::string shape_name(std::size_t an, std::size_t bn) {
  return std::to_string(an) + "x" + std::to_string(bn);
}

/// The group KIND/LOW-HIGH, of 24 irregular sizes.
inline void add_band(const std::string& kind, Band band,
                     const std::function<Row(std::size_t)>& measure) {
  const std::string group = kind + "/" + std::to_string(band.low) + "-" + std::to_string(band.high);
  for (const std::size_t n : irregular_sizes(band.low, band.high)) {
    add_sized_case(group, n, measure);
  }
}

void add_product_groups();
void add_variant_groups();
void add_arithmetic_groups();

/// Of operands with a trivial shape, and of the forms of a small call in C++.
void add_shape_groups();
void add_poly_groups();
void add_resource_groups();
void add_phase_groups();
void add_scale_group();
void add_disk_group();

}  // namespace nttmul::bench
