// Exact reasoning about arithmetic on unknown numbers.
//
// An Expr is a polynomial in unknowns, with rational coefficients. A rounded quotient is a new
// integer unknown, which also equals the true quotient plus an unknown error. The first view shows
// congruences. In the second the large terms cancel, and the ranges of the errors bound the rest.
#pragma once

#include <gmpxx.h>

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "exactness/action.hpp"

namespace nttmul::test {

struct Span {
  mpq_class low;
  mpq_class high;
};

class Expr {
 public:
  /// The numbers of its unknowns, in order and with repeats.
  using Monomial = std::vector<int>;
  using Terms = std::map<Monomial, mpq_class>;

  Expr() = default;
  Expr(const mpq_class& coefficient, Monomial monomial = {});
  Expr(const mpz_class& constant) : Expr(mpq_class(constant)) {}

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] mpq_class coefficient(const Monomial& monomial = {}) const;

  void add_term(const mpq_class& coefficient, const Monomial& monomial);
  Expr& operator+=(const Expr& other);
  bool operator==(const Expr& other) const = default;
  bool operator<(const Expr& other) const { return terms_ < other.terms_; }

 private:
  Terms terms_;
};

Expr operator+(Expr x, const Expr& y);
Expr operator-(const Expr& x, const Expr& y);
Expr operator-(const Expr& x);
Expr operator*(const Expr& x, const Expr& y);
Expr operator/(const Expr& x, const mpq_class& divisor);

mpq_class power_of_two(int exponent);
mpz_class floor(const mpq_class& x);

/// Thrown at a step that cannot be justified. That may be the fault of the step or of the method.
struct Unproved : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Runs `proof` once for each way that its branches can go. Everything below is for use in there.
void for_each_case(Action proof);

Expr any_integer(const mpz_class& low, const mpz_class& high);
Expr any_real(const mpq_class& low, const mpq_class& high);

/// Whether this case has made any. Only what is made without them may outlive it.
bool has_unknowns();

/// Any integer that equals x plus an error from low to high.
Expr integer_near(const Expr& x, const mpq_class& low, const mpq_class& high);

/// Holds every value that x can take in this case.
Span span_of(const Expr& x);

/// Keeps that span as a fact, for the spans of sums that contain x.
void remember(const Expr& x);

/// The largest number of which x is plainly an integer multiple, or 0 if it has none.
mpq_class granularity(const Expr& x);
bool is_multiple(const Expr& x, const mpq_class& step);

void require(bool holds, const std::string& claim);
void require_within(const Expr& x, const Span& limits, const std::string& what);
void require_equal(const Expr& x, const Expr& y);

/// A branch, for an integer x.
bool is_negative(const Expr& x);

/// For an integer x: the quotient rounded down, its remainder, and a branch on that remainder.
Expr floor_div(const Expr& x, const mpz_class& m);
Expr modulo(const Expr& x, const mpz_class& m);
int branch_on_remainder(const Expr& x, int m);

/// The integer x, with each coefficient moved by a multiple of m into [-m/2, m/2).
Expr with_small_coefficients(const Expr& x, const mpz_class& m);

/// An integer that is congruent to x modulo m, and as near to zero as can be shown.
Expr centred(const Expr& x, const mpz_class& m);

/// The integer terms of x, if the others add up to less than 1/2. Or else any integer within 1/2.
Expr nearest_integer(const Expr& x);

}  // namespace nttmul::test
