// Arithmetic on normal forms. They are sparse, so X^n costs the same for every n.
#include <algorithm>
#include <bit>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "expression/parts.hpp"
#include "expression/ring.hpp"
#include "poly/integers.hpp"
#include "poly/kronecker.hpp"

namespace nttmul::detail {
namespace {

/// A product goes term by term if its dense form has this many places for each pair of terms.
constexpr std::size_t sparseness = 16;

/// Of one part of the progress, so that their sum cannot overflow.
constexpr std::uint64_t most_weight = std::uint64_t{1} << 36;

void append(NormalForm& p, std::size_t degree, mpz_class&& coefficient) {
  if (coefficient != 0) {
    p.push_back({degree, std::move(coefficient)});
  }
}

NormalForm monomial(std::size_t degree, mpz_class coefficient) {
  NormalForm p;
  append(p, degree, std::move(coefficient));
  return p;
}

NormalForm sum(NormalForm p, NormalForm q) {
  NormalForm result;
  result.reserve(p.size() + q.size());
  auto other = q.begin();
  for (Term& term : p) {
    for (; other != q.end() && other->degree < term.degree; ++other) {
      result.push_back(std::move(*other));
    }
    if (other != q.end() && other->degree == term.degree) {
      add_to(term.coefficient, other->coefficient);
      ++other;
    }
    append(result, term.degree, std::move(term.coefficient));
  }
  std::move(other, q.end(), std::back_inserter(result));
  return result;
}

NormalForm scaled(NormalForm p, const Term& factor, const Options& options) {
  Parts parts(options, p.size());
  for (Term& term : p) {
    term.degree += factor.degree;
    if (factor.coefficient != 1) {
      term.coefficient = times(term.coefficient, factor.coefficient, parts.next(1));
    }
  }
  return p;
}

NormalForm sparse_product(const NormalForm& p, const NormalForm& q, const Options& options) {
  Parts parts(options, p.size() * q.size());
  std::map<std::size_t, mpz_class> sums;
  for (const Term& s : p) {
    for (const Term& t : q) {
      add_to(sums[s.degree + t.degree], times(s.coefficient, t.coefficient, parts.next(1)));
    }
  }
  NormalForm result;
  for (auto& [degree, coefficient] : sums) {
    append(result, degree, std::move(coefficient));
  }
  return result;
}

/// The greatest s for which p is X^k times a polynomial in X^s.
std::size_t stride_of(const NormalForm& p) {
  std::size_t stride = 0;
  for (const Term& term : p) {
    stride = std::gcd(stride, term.degree - p.front().degree);
  }
  return stride;
}

std::size_t dense_length(const NormalForm& p, std::size_t stride) {
  return (p.back().degree - p.front().degree) / stride + 1;
}

std::vector<mpz_class> dense(NormalForm p, std::size_t stride) {
  std::vector<mpz_class> coefficients(dense_length(p, stride));
  for (Term& term : p) {
    coefficients[(term.degree - p.front().degree) / stride] = std::move(term.coefficient);
  }
  return coefficients;
}

/// Uses up p and q, which may be one object.
NormalForm product(NormalForm& p, NormalForm& q, const RingOptions& ring, const Options& options) {
  const bool square = &p == &q;
  if (p.empty() || q.empty()) {
    return {};
  }
  if (p.size() == 1 || q.size() == 1) {
    if (square) {
      return monomial(2 * p[0].degree, times(p[0].coefficient, p[0].coefficient, options));
    }
    return p.size() == 1 ? scaled(std::move(q), p[0], options)
                         : scaled(std::move(p), q[0], options);
  }
  const std::size_t stride = std::gcd(stride_of(p), stride_of(q));
  const std::size_t length = dense_length(p, stride) + dense_length(q, stride) - 1;
  if (p.size() <= length / sparseness / q.size()) {
    return sparse_product(p, q, options);
  }
  const std::size_t lowest = p.front().degree + q.front().degree;
  const std::vector<mpz_class> a = dense(std::move(p), stride);
  const auto by = [&](std::span<const mpz_class> b) {
    return ring.product ? ring.product(a, b) : multiply_by_kronecker(a, b, options);
  };
  std::vector<mpz_class> coefficients = square ? by(a) : by(dense(std::move(q), stride));
  NormalForm result;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    append(result, lowest + i * stride, std::move(coefficients[i]));
  }
  return result;
}

NormalForm power(const NormalForm& base, std::uint64_t exponent, const RingOptions& ring,
                 const Options& options) {
  if (base.size() == 1 && base[0].coefficient == 1) {
    return monomial(base[0].degree * exponent, 1);
  }
  NormalForm result = monomial(0, 1);
  // A product counts as much as the power that it reaches.
  const auto reached = [&](std::uint64_t bit) { return std::min(exponent / bit, most_weight); };
  std::size_t total = 0;
  for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit /= 2) {
    total += ((exponent & bit) != 0 ? 2 : 1) * reached(bit);
  }
  Parts parts(options, total);
  for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit /= 2) {
    result = product(result, result, ring, parts.next(reached(bit)));
    if ((exponent & bit) != 0) {
      NormalForm factor;
      for (const Term& term : base) {
        append(factor, term.degree, copy_of(term.coefficient));
      }
      result = product(result, factor, ring, parts.next(reached(bit)));
    }
  }
  return result;
}

bool multiplies(const PexprNode& node) {
  return node.operation == Operation::product || node.operation == Operation::fixed_power;
}

}  // namespace

std::vector<NormalForm> pexpr2poly(Pexpr expression, std::span<const std::size_t> sizes,
                                   const RingOptions& ring, const Options& options) {
  std::size_t total = 0;
  for (std::size_t i = 0; i < expression.size(); ++i) {
    total += multiplies(expression[i]) ? sizes[i] : 0;
  }
  Parts parts(options, total);
  std::vector<NormalForm> stack;
  for (std::size_t i = 0; i < expression.size(); ++i) {
    PexprNode& node = expression[i];
    switch (node.operation) {
      case Operation::constant:
        stack.push_back(monomial(0, std::move(node.constant)));
        break;
      case Operation::x:
        stack.push_back(monomial(1, 1));
        break;
      case Operation::opposite:
        for (Term& term : stack.back()) {
          term.coefficient = -term.coefficient;
        }
        break;
      case Operation::fixed_power:
        stack.back() = power(stack.back(), node.exponent, ring, parts.next(sizes[i]));
        break;
      case Operation::sum:
      case Operation::product: {
        NormalForm q = std::move(stack.back());
        stack.pop_back();
        NormalForm& p = stack.back();
        p = node.operation == Operation::sum ? sum(std::move(p), std::move(q))
                                             : product(p, q, ring, parts.next(sizes[i]));
        break;
      }
      default:  // the rest are not in the language of polynomials
        break;
    }
  }
  return stack;
}

}  // namespace nttmul::detail
