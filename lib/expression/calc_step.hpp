// One operation of an integer expression.
#pragma once

#include <array>
#include <nttmul/nttmul.hpp>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

struct Step {
  Operation operation;
  std::array<const mpz_class*, 3> operands{};  ///< as many as its arity
  mpz_class value{};
  mpz_class rest{};  ///< the remainder of a quotient or a root, or the quotient of a remainder
};

/// Sets the value, and if asked the rest. The caller has checked the operands' signs and the
/// result's size.
void perform(Step& step, bool with_rest, const Options& options);

}  // namespace nttmul::detail
