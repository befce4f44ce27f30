#include "expression/calc_step.hpp"

#include "integer/integer.hpp"

namespace nttmul::detail {
namespace {

/// Only 0, 1 and -1 can have an exponent beyond a word, and for them its parity decides.
unsigned long word_exponent(mpz_srcptr exponent) {
  return mpz_fits_ulong_p(exponent) != 0 ? mpz_get_ui(exponent) : 2 + mpz_tstbit(exponent, 0);
}

}  // namespace

void perform(Step& step, bool with_rest, const Options& options) {
  const auto operand = [&](std::size_t i) { return step.operands[i]->get_mpz_t(); };
  mpz_ptr value = step.value.get_mpz_t();
  mpz_ptr rest = with_rest ? step.rest.get_mpz_t() : nullptr;
  switch (step.operation) {
    case Operation::opposite:
      return mpz_neg(value, operand(0));
    case Operation::sum:
      return mpz_add(value, operand(0), operand(1));
    case Operation::product:
      return integer::multiply(value, operand(0), operand(1), &options);
    case Operation::quotient:
      return integer::divide(integer::Rounding::to_zero, value, rest, operand(0), operand(1),
                             &options);
    case Operation::remainder:
      return integer::divide(integer::Rounding::to_zero, rest, value, operand(0), operand(1),
                             &options);
    case Operation::power:
      return integer::power(value, operand(0), word_exponent(operand(1)), &options);
    case Operation::factorial:
      return integer::factorial(value, mpz_get_ui(operand(0)), &options);
    case Operation::sqrt:
      return integer::square_root(value, rest, operand(0), &options);
    case Operation::gcd:
      return integer::gcd(value, operand(0), operand(1), &options);
    case Operation::powmod:
      return integer::modular_power(value, operand(0), operand(1), operand(2), &options);
    default:  // the rest have no operands, or are not in the language of integers
      return;
  }
}

}  // namespace nttmul::detail
