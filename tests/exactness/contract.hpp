// The contract of kernel/lanes.hpp as data. lanes_test.cpp proves that each back end keeps it, and
// kernels_test.cpp that the kernels ask for no more.
//
// A new lane operation needs a rule here, a line in bound_lanes.hpp and a proof in lane_proofs.hpp.
#pragma once

#include <cstdint>

#include "plan/codelet.hpp"
#include "plan/layout.hpp"

namespace nttmul::test {

using detail::Word;

enum class Form : std::int32_t {
  unknown = 0,
  plain = 0x7e57'0001,  // unlikely in memory that holds no bound
  biased,
  digit,    ///< plain, and below 2^max_digit_bits
  residue,  ///< plain, and in [0, p)

  // The others have no range: each is whatever the back end's own operation gives.
  companion,  ///< of a residue, with which it makes a factor
  forward_twiddle,
  forward_companion,
  inverse_twiddle,
  inverse_companion,
  term,
  term_difference,
  multiplier,
  multiplier_sum,
};

/// All the values of a form from `low` to `high` units. It takes a residue's place in memory.
struct Bound {
  Form form = Form::unknown;
  std::int16_t low = 0;
  std::int16_t high = 0;

  bool operator==(const Bound&) const = default;
};

constexpr Bound between(Form form, int low, int high) {
  return {form, static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
}
constexpr Bound plain(int units) { return between(Form::plain, -units, units); }
constexpr Bound biased(int units) { return between(Form::biased, -units, units); }

struct Rule {
  const char* name;
  Bound from;
  Bound to;
};

/// For one back end.
struct Contract {
  detail::Growth growth;
  bool biased_multipliers;
  bool is_narrow;  ///< so that its sums take differences of terms and sums of multipliers
  Word column_bias;

  template <class L>
  static constexpr Contract of() {
    return {L::growth, L::biased_multipliers, L::width <= 4, L::column_bias};
  }

  static constexpr Bound any_plain = plain(detail::lane_bound);
  static constexpr Bound digit = between(Form::digit, 0, 1);
  static constexpr Bound residue = between(Form::residue, 0, 1);
  Bound any_biased = biased(growth.limit);

  Rule reduce{"reduce", any_plain, plain(1)};
  Rule reduce_biased{"reduce_biased", any_biased, biased(1)};
  Rule mul_one{"mul_one", any_biased, plain(1)};
  Rule mul{"mul", any_plain, plain(1)};
  Rule weigh{"weigh", digit, biased(detail::split_bound)};

  /// From y to what is added to x, and taken from it.
  Rule butterfly{"butterfly", any_biased, plain(growth.product)};

  /// From a root to the value of its twiddle.
  Rule value_of{"value_of", residue, plain(2)};

  /// For the first operand. The others are residues modulo any prime.
  Rule dot{"dot", any_plain, residue};
  static constexpr int max_dot_terms = detail::max_primes;

  /// From what terms and multipliers are made of to their collapsed sum.
  Rule sum{"sum", biased(growth.pass_output()), plain(detail::row_output_bound)};
  static constexpr int max_products = 8;

  /// Of either form, from any word.
  int unpacked = growth.unpacked();

  /// A column is the bias, less at most `column_below`, plus at most `column_above`.
  static constexpr int max_halves = 5;
  Word column_below = column_bias == 0 ? 0 : Word{1} << detail::prime_bits;
  Word column_above = Word{7} << detail::prime_bits;
};

}  // namespace nttmul::test
