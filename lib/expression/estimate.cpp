#include "expression/estimate.hpp"

#include <algorithm>
#include <numbers>

namespace nttmul::detail {
namespace {

/// No integer that can be computed has 2^100 bits. Cutting counts there keeps every bound finite.
constexpr double log_endless = 100;
constexpr double endless = 0x1p100;

constexpr double may_be_zero = -HUGE_VAL;

/// log2 (2^a + 2^b), for finite a and b.
double log_sum(double a, double b) {
  const auto [low, high] = std::minmax(a, b);
  return high + std::log2(1 + std::exp2(std::max(low - high, -64.0)));
}

/// A lower bound on log2 (2^a - 2^b), for b >= 0. It gives up unless 2^a is over four times 2^b,
/// so it is above 1.5 where it is finite, and no rounding error can make 1 seem larger than it is.
double log_difference(double a, double b) {
  return a > b + 2 ? a + std::log2(1 - std::exp2(std::max(b - a, -64.0))) : may_be_zero;
}

Estimate tightened(Estimate e) {
  e.terms = std::min(e.terms, e.degree + 1);
  e.bits = std::min(e.bits, e.terms * e.log_norm);
  return e;
}

Estimate integer(double log_least, double log_most, int sign) {
  const double bits = std::clamp(log_most, 0.0, endless);
  return {.log_norm = bits, .bits = bits, .log_least = log_least, .sign = log_least < 0 ? 0 : sign};
}

Estimate opposite(Estimate e) {
  e.sign = -e.sign;
  return e;
}

Estimate sum(const Estimate& p, const Estimate& q) {
  const Estimate& large = p.log_least < q.log_least ? q : p;
  const Estimate& small = p.log_least < q.log_least ? p : q;
  const double log_least = p.sign * q.sign > 0 ? log_sum(p.log_least, q.log_least)
                                               : log_difference(large.log_least, small.log_norm);
  return tightened({.degree = std::max(p.degree, q.degree),
                    .terms = p.terms + q.terms,
                    .log_norm = log_sum(p.log_norm, q.log_norm),
                    .bits = p.bits + q.bits + std::min(p.terms, q.terms),
                    .log_least = log_least,
                    .sign = log_least < 0 ? 0 : large.sign});
}

Estimate product(const Estimate& p, const Estimate& q) {
  return tightened({.degree = p.degree + q.degree,
                    .terms = p.terms * q.terms,
                    .log_norm = p.log_norm + q.log_norm,
                    .bits = p.bits * q.terms + q.bits * p.terms + (p.terms - 1) * (q.terms - 1),
                    .log_least = p.log_least + q.log_least,
                    .sign = p.sign * q.sign});
}

/// A term of p^n picks each of p's t terms from 0 to n times, n in all: there are at most
/// (n + 1)^(t - 1) ways, and at most t^n.
Estimate fixed_power(const Estimate& p, double n) {
  if (n == 1) {
    return p;
  }
  const double log_terms =
      std::min({(p.terms - 1) * std::log2(n + 1), n * std::log2(p.terms), 64.0});
  return tightened({.degree = p.degree * n,
                    .terms = std::round(std::exp2(log_terms)),
                    .log_norm = p.log_norm * n,
                    .bits = HUGE_VAL});
}

/// The range of an exponent, or of the argument of a factorial. A negative one has no result.
double least_count(const Estimate& n) {
  return n.sign > 0 ? std::exp2(std::min(n.log_least, log_endless)) : 0;
}
double most_count(const Estimate& n) { return std::exp2(std::min(n.log_norm, log_endless)); }

Estimate power(const Estimate& a, const Estimate& n) {
  return integer(a.log_least < 0 ? may_be_zero : a.log_least * least_count(n),
                 a.log_norm * most_count(n), a.sign > 0 ? 1 : 0);
}

/// Stirling's formula, which for n >= 1 is below log2 n! by less than 1/8.
double log_factorial(double n) {
  using std::numbers::e, std::numbers::pi;
  return n < 2 ? 0 : n * std::log2(n / e) + std::log2(2 * pi * n) / 2;
}

/// Rounding down takes less than 1 from a quotient or a root.
double log_rounded_down(double log_exact) { return log_difference(log_exact, 0); }

Estimate sizes(const PexprNode& node, const Estimate& a, const Estimate& b) {
  switch (node.operation) {
    case Operation::opposite:
      return opposite(a);
    case Operation::sum:
      return sum(a, b);
    case Operation::product:
      return product(a, b);
    case Operation::x:
      return {.degree = 1};
    case Operation::fixed_power:
      return fixed_power(a, static_cast<double>(node.exponent));
    case Operation::quotient:
      return integer(log_rounded_down(a.log_least - b.log_norm),
                     a.log_norm - std::max(b.log_least, 0.0), a.sign * b.sign);
    case Operation::remainder:
      return integer(may_be_zero, std::min(a.log_norm, b.log_norm), 0);
    case Operation::power:
      return power(a, b);
    case Operation::factorial:
      return integer(log_factorial(least_count(a)), log_factorial(most_count(a) + 1) + 0.125, 1);
    case Operation::sqrt:
      return integer(log_rounded_down(a.log_least / 2), a.log_norm / 2, 1);
    case Operation::gcd:
      return integer(std::max(a.log_least, b.log_least) < 0 ? may_be_zero : 0,
                     std::max(a.log_norm, b.log_norm), 1);
    case Operation::powmod:
      return integer(may_be_zero, b.log_norm, 0);
    default:  // a file
      return integer(may_be_zero, endless, 0);
  }
}

std::optional<bool> is_odd(Operation operation, const Estimate& a, const Estimate& b) {
  switch (operation) {
    case Operation::opposite:
      return a.is_odd;
    case Operation::sum:
      return a.is_odd && b.is_odd ? std::optional(*a.is_odd != *b.is_odd) : std::nullopt;
    case Operation::product:
      return a.is_odd == false || b.is_odd == true ? a.is_odd
             : b.is_odd == false                   ? b.is_odd
                                                   : std::nullopt;
    case Operation::power:
      return a.is_odd == true || b.sign > 0 ? a.is_odd : std::nullopt;
    case Operation::factorial:
      return a.log_least >= 1 ? std::optional(false) : std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace

Estimate estimate(const mpz_class& value) {
  if (value == 0) {
    return {};
  }
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  const double bits = static_cast<double>(exponent) + std::log2(std::abs(mantissa));
  Estimate result = integer(bits, bits, sgn(value));
  result.is_odd = mpz_odd_p(value.get_mpz_t()) != 0;
  return result;
}

Estimate estimate(const PexprNode& node, std::span<const Estimate> operands) {
  if (node.operation == Operation::constant) {
    return estimate(node.constant);
  }
  const Estimate a = operands.empty() ? Estimate{} : operands.front();
  const Estimate b = operands.empty() ? Estimate{} : operands.back();
  Estimate result = sizes(node, a, b);
  result.is_odd = is_odd(node.operation, a, b);
  return result;
}

}  // namespace nttmul::detail
