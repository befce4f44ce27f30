// The contract of kernel/lanes.hpp as data. lanes_test.cpp proves that each back end keeps it, and
// kernels_test.cpp that the kernels ask for no more.
//
// A new lane operation needs a rule here, a line in bound_lanes.hpp and a proof in lanes_test.cpp.
#pragma once

#include <cstdint>

#include "plan/circuit.hpp"

namespace nttmul::test {

enum class Form : std::int32_t {
  unknown = 0,
  plain = 0x7e57'0001,  // unlikely in memory that holds no bound
  lifted,
  digit,      ///< plain, and below 2^max_digit_bits
  residue,    ///< plain, and in [0, p)
  companion,  ///< of a residue
  term,       ///< whatever a back end's term() gives
};

/// Bounds count in these parts of a unit.
inline constexpr int grains_per_unit = 64;

/// All the values of a form from `low` to `high` grains. It takes a residue's place in memory.
struct Bound {
  Form form = Form::unknown;
  std::int16_t low = 0;
  std::int16_t high = 0;

  bool operator==(const Bound&) const = default;
};

constexpr Bound between(Form form, int low, int high) {
  return {form, static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
}
constexpr Bound plain(int units) {
  return between(Form::plain, -units * grains_per_unit, units * grains_per_unit);
}
constexpr Bound lifted(int units) {
  return between(Form::lifted, -units * grains_per_unit, units * grains_per_unit);
}

namespace contract {

inline constexpr Bound any_plain = plain(detail::lane_bound);
inline constexpr Bound any_lifted = lifted(detail::lane_bound);
inline constexpr Bound digit = between(Form::digit, 0, grains_per_unit * 17 / 64);
inline constexpr Bound residue = between(Form::residue, 0, grains_per_unit);
inline constexpr Bound companion{Form::companion};
inline constexpr Bound term{Form::term};

struct Rule {
  const char* name;
  Bound from;
  Bound to;
};

inline constexpr Rule reduce{"reduce", any_plain, plain(1)};
inline constexpr Rule reduce_lifted{"reduce_lifted", any_lifted, lifted(1)};
inline constexpr Rule mul_one{"mul_one", any_lifted, plain(1)};
inline constexpr Rule mul{"mul", any_lifted, plain(1)};
inline constexpr Rule mul_digit{"mul of a digit", digit,
                                between(Form::plain, -grains_per_unit, grains_per_unit * 3 / 4)};

/// For the first operand. The others are residues modulo any prime; a lone one may be a residue.
inline constexpr Rule dot{"dot", any_lifted, residue};
inline constexpr int max_dot_terms = 6;

inline constexpr Rule make_term{"term", any_lifted, term};

/// From the products of terms and such values to their collapsed sum.
inline constexpr Rule sum{"sum", lifted(4), plain(1)};
inline constexpr int max_products = 8;

/// Of add_halves: the bits of its word, and of its low half.
inline constexpr int half_bits = 52;

}  // namespace contract
}  // namespace nttmul::test
