// Polynomials over Z for the tests, and their products by the definition.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "support/limbs.hpp"

namespace nttmul::test {

using IntegerPoly = std::vector<mpz_class>;

/// Of either sign, and of at most `bits` bits.
inline mpz_class random_integer(std::size_t bits) {
  const mpz_class magnitude = to_mpz(any_limbs(bits / 64 + 1)) >> (64 - bits % 64);
  return uniform(0, 1) == 0 ? magnitude : -magnitude;
}

/// One coefficient in four is 0, 1 or -1, across which borrows travel.
inline IntegerPoly random_poly(std::size_t length, std::size_t bits) {
  IntegerPoly p(length);
  for (mpz_class& coefficient : p) {
    coefficient = random_integer(uniform(0, 3) == 0 ? 1 : bits);
  }
  return p;
}

/// Neither operand may be empty.
inline IntegerPoly schoolbook(std::span<const mpz_class> a, std::span<const mpz_class> b) {
  IntegerPoly product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      mpz_addmul(product[i + j].get_mpz_t(), a[i].get_mpz_t(), b[j].get_mpz_t());
    }
  }
  return product;
}

/// Text for poly_ring, and its value at one point, worked out without poly_ring.
struct Expression {
  std::string text;
  mpz_class value;
};

/// Its degree is at most 12 * 3^depth.
inline Expression random_expression(unsigned depth, const mpz_class& x) {
  const auto raised = [](Expression base, std::size_t n) {
    mpz_pow_ui(base.value.get_mpz_t(), base.value.get_mpz_t(), n);
    return Expression{'(' + base.text + ")^" + std::to_string(n), base.value};
  };
  if (depth == 0) {
    if (uniform(0, 1) == 0) {
      return raised({"X", x}, log_uniform(1, 12));
    }
    const mpz_class constant = random_integer(log_uniform(1, 100));
    return {constant.get_str(), constant};
  }
  const Expression p = random_expression(depth - 1, x);
  const Expression q = random_expression(depth - 1, x);
  switch (uniform(0, 5)) {
    case 0:
      return raised(p, uniform(0, 3));
    case 1:
      return {'(' + p.text + ")*(" + q.text + ')', p.value * q.value};
    case 2:
      return {"-(" + p.text + ")(" + q.text + ')', -p.value * q.value};
    case 3:
      return {p.text + " - (" + q.text + ')', p.value - q.value};
    default:
      return {p.text + " + " + q.text, p.value + q.value};
  }
}

}  // namespace nttmul::test
