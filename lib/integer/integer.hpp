// Every operation on signed integers: its signs, its rounding, its trivial shapes, and the choice
// between GMP and the engine.
//
// Results, signs and permitted aliasing are GMP's. No pointer is null, unless a comment allows it
// for a result that is not wanted. After an exception the results are as they were.
#pragma once

#include <nttmul/nttmul.h>

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "arithmetic/division.hpp"
#include "integer/result.hpp"

namespace nttmul::detail::integer {

// ---- product.cpp ----

void multiply(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Request& request);

/// r += a b, or r -= a b. r keeps its limbs if it has one to spare.
void add_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, bool subtracts);

// ---- many.cpp ----

void product(mpz_ptr r, std::span<const mpz_srcptr> factors, const Request& request);
void product(mpz_ptr r, std::span<const mpz_class> factors, const Request& request);
void sum_of_products(mpz_ptr r, std::span<const nttmul_summand> terms, const Request& request);

// ---- division.cpp ----

enum class Rounding { to_zero, down, up, remainder_positive, exact };

constexpr bool rounds_away_from_zero(Rounding rounding, bool negative_dividend,
                                     bool negative_quotient) {
  return (rounding == Rounding::down && negative_quotient) ||
         (rounding == Rounding::up && !negative_quotient) ||
         (rounding == Rounding::remainder_positive && negative_dividend);
}

/// Either of q and r may be null. An exact division has no r, and a positive remainder no q.
void divide(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
            const Request& request);

/// Many threads may divide by it at once.
class PreparedDivisor {
 public:
  PreparedDivisor(mpz_srcptr d, const Request& request);

  [[nodiscard]] mpz_srcptr value() const { return d_; }

  void divide(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Request& request) const;

 private:
  std::vector<Word> limbs_;  // d, and then the reciprocal of its limbs above the low zeros
  mpz_t d_{};
  std::optional<Reducer> reducer_;  // unless GMP divides
};

// ---- gcd.cpp ----

void gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const Request& request);

/// A memory limit that is enough for it, for any operands of up to so many limbs.
std::size_t gcd_limit(std::size_t an, std::size_t bn);

/// Any of g, s and t may be null.
void extended_gcd(mpz_ptr g, mpz_ptr s, mpz_ptr t, mpz_srcptr a, mpz_srcptr b,
                  const Request& request);

/// False, with r as it was, if a has no inverse.
[[nodiscard]] bool invert(mpz_ptr r, mpz_srcptr a, mpz_srcptr m, const Request& request);

void lcm(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Request& request);

// ---- root.cpp ----

/// r may be null.
void square_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Request& request);
void kth_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, unsigned long k, const Request& request);

// ---- power.cpp ----

void power(mpz_ptr r, mpz_srcptr a, unsigned long e, const Request& request);
void modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Request& request);

// ---- sequences.cpp ----

void factorial(mpz_ptr r, unsigned long n, const Request& request);
void fibonacci(mpz_ptr r, unsigned long n, const Request& request);
void primorial(mpz_ptr r, unsigned long n, const Request& request);
void binomial(mpz_ptr r, unsigned long n, unsigned long k, const Request& request);

// ---- radix.cpp ----

/// The bytes that GMP sets aside for the text, which may be one too many.
std::size_t text_bytes(mpz_srcptr a, int base);

/// Returns the length, without the null character.
std::size_t to_text(char* buffer, std::size_t size, int base, mpz_srcptr a, const Request& request);
void from_text(mpz_ptr r, std::string_view text, int base, const Request& request);

}  // namespace nttmul::detail::integer
