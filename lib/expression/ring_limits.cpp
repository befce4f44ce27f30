// Bounds on the degree and the size of every subexpression, found without evaluating any.
#include <algorithm>
#include <cmath>
#include <string>

#include "expression/pexpr.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {
namespace {

/// A Term, and the least block that its limbs take from the allocator.
constexpr double bytes_per_term = sizeof(Term) + 32;

/// Whatever the options say, degrees stay exact in a double and their sums fit a std::size_t.
constexpr std::size_t highest_degree = std::size_t{1} << 48;

/// Upper bounds that assume that nothing cancels. Zero counts as one.
struct Estimate {
  double degree = 0;
  double terms = 1;
  double log_norm = 0;  ///< log2 of the sum of |coefficient|, which is submultiplicative
  double bits = 0;      ///< the sum of log2 |coefficient|; tighter where the sizes are uneven

  [[nodiscard]] double bytes() const { return terms * bytes_per_term + bits / 8; }
};

Estimate tightened(Estimate e) {
  e.terms = std::min(e.terms, e.degree + 1);
  e.bits = std::min(e.bits, e.terms * e.log_norm);
  return e;
}

Estimate constant(const mpz_class& value) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  const double bits = value == 0 ? 0 : static_cast<double>(exponent) + std::log2(mantissa);
  return {.log_norm = bits, .bits = bits};
}

Estimate sum(const Estimate& p, const Estimate& q) {
  const auto [low, high] = std::minmax(p.log_norm, q.log_norm);
  return tightened({.degree = std::max(p.degree, q.degree),
                    .terms = p.terms + q.terms,
                    .log_norm = high + std::log2(1 + std::exp2(std::max(low - high, -64.0))),
                    .bits = p.bits + q.bits + std::min(p.terms, q.terms)});
}

Estimate product(const Estimate& p, const Estimate& q) {
  return tightened({.degree = p.degree + q.degree,
                    .terms = p.terms * q.terms,
                    .log_norm = p.log_norm + q.log_norm,
                    .bits = p.bits * q.terms + q.bits * p.terms + (p.terms - 1) * (q.terms - 1)});
}

/// A term of p^n picks each of p's t terms from 0 to n times, n in all: there are at most
/// (n + 1)^(t - 1) ways, and at most t^n.
Estimate power(const Estimate& p, double n) {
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

}  // namespace

void check_limits(const Pexpr& expression, const RingOptions& options) {
  const FloatScope scope(true);
  const std::size_t max_degree = std::min(options.max_degree, highest_degree);
  std::vector<Estimate> stack;
  double held = 0;
  const auto pop = [&] {
    const Estimate top = stack.back();
    stack.pop_back();
    held -= top.bytes();
    return top;
  };
  for (const PexprNode& node : expression) {
    Estimate result;
    switch (node.operation) {
      case Operation::constant:
        result = constant(node.constant);
        break;
      case Operation::x:
        result = {.degree = 1};
        break;
      case Operation::opposite:
        result = pop();
        break;
      case Operation::power:
        result = power(pop(), static_cast<double>(node.exponent));
        break;
      case Operation::sum:
      case Operation::product: {
        const Estimate q = pop();
        const Estimate p = pop();
        result = node.operation == Operation::sum ? sum(p, q) : product(p, q);
        break;
      }
    }
    if (result.degree > static_cast<double>(max_degree)) {
      throw ExpressionError(NTTMUL_ERROR_TOO_LARGE,
                            "the degree passes the limit of " + std::to_string(max_degree),
                            node.offset);
    }
    stack.push_back(result);
    held += result.bytes();
    if (held > static_cast<double>(options.max_bytes)) {
      throw ExpressionError(NTTMUL_ERROR_TOO_LARGE,
                            "the result's estimated size, " + mpz_class(std::ceil(held)).get_str() +
                                " bytes, passes the limit of " + std::to_string(options.max_bytes),
                            node.offset);
    }
  }
}

}  // namespace nttmul::detail
