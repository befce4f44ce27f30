// Polynomial identities: the verdict, and normal forms as text.
#include "expression/ring.hpp"

#include <algorithm>
#include <nttmul/arithmetic.hpp>
#include <nttmul/ring.hpp>
#include <utility>

#include "expression/parts.hpp"
#include "poly/integers.hpp"

namespace nttmul {
namespace {

std::optional<RingResult::Mismatch> first_mismatch(const NormalForm& p, const NormalForm& q) {
  const auto [left, right] = std::mismatch(p.begin(), p.end(), q.begin(), q.end());
  if (left == p.end() && right == q.end()) {
    return std::nullopt;
  }
  RingResult::Mismatch mismatch;
  if (left != p.end() && (right == q.end() || left->degree <= right->degree)) {
    mismatch.degree = left->degree;
    mismatch.left = detail::copy_of(left->coefficient);
  }
  if (right != q.end() && (left == p.end() || right->degree <= left->degree)) {
    mismatch.degree = right->degree;
    mismatch.right = detail::copy_of(right->coefficient);
  }
  return mismatch;
}

void append_unsigned(std::string& text, const Term& term, std::string_view variable,
                     const Options& options) {
  const detail::ConstLimbs limbs = detail::limbs_of(term.coefficient.get_mpz_t());
  mpz_t view;
  mpz_srcptr magnitude = mpz_roinit_n(view, limbs.data(), static_cast<mp_size_t>(limbs.size()));
  const std::size_t start = text.size();
  text.resize(start + mpz_sizeinbase(magnitude, 10) + 2);
  text.resize(start + get_str(&text[start], text.size() - start, 10, magnitude, options));
  if (term.degree == 0) {
    return;
  }
  if (mpz_cmp_ui(magnitude, 1) == 0) {
    text.pop_back();
  } else {
    text += '*';
  }
  text += variable;
  if (term.degree != 1) {
    text += '^' + std::to_string(term.degree);
  }
}

/// No fewer than the term takes with its sign: " - ", the digits, '*', the name, '^' and the
/// degree.
std::size_t most_characters(const Term& term, std::string_view variable) {
  return mpz_sizeinbase(term.coefficient.get_mpz_t(), 10) + variable.size() + 25;
}

}  // namespace

RingResult poly_ring(std::string_view text, const RingOptions& options) {
  return poly_ring(text, options, {});
}

RingResult poly_ring(std::string_view text, const RingOptions& options, const Options& arithmetic) {
  detail::Parts halves(arithmetic, 2);
  detail::Pexpr expression =
      detail::parse_pexpr(text, detail::Language::polynomial, options.max_nesting, halves.next(1));
  const std::vector<std::size_t> sizes = detail::check_limits(expression, options);
  std::vector<NormalForm> sides =
      detail::pexpr2poly(std::move(expression), sizes, options, halves.next(1));
  if (arithmetic.progress) {
    arithmetic.progress(1);
  }

  RingResult result;
  result.left = std::move(sides[0]);
  if (sides.size() == 2) {
    result.mismatch = first_mismatch(result.left, sides[1]);
    result.right = std::move(sides[1]);
  }
  return result;
}

std::string ring_variable(std::string_view text) {
  const std::string_view name = detail::first_variable(text);
  return std::string(name.empty() ? "X" : name);
}

std::string to_string(const NormalForm& polynomial) { return to_string(polynomial, {}); }

std::string to_string(const NormalForm& polynomial, const Options& conversion,
                      std::string_view variable) {
  std::size_t characters = 0;
  for (const Term& term : polynomial) {
    characters += most_characters(term, variable);
  }
  detail::Parts parts(conversion, characters);
  std::string text;
  text.reserve(characters);
  for (std::size_t i = polynomial.size(); i-- > 0;) {
    const Term& term = polynomial[i];
    const bool negative = term.coefficient < 0;
    if (!text.empty()) {
      text += negative ? " - " : " + ";
    } else if (negative) {
      text += '-';
    }
    append_unsigned(text, term, variable, parts.next(most_characters(term, variable)));
  }
  if (text.empty()) {
    text += '0';
  }
  return text;
}

}  // namespace nttmul
