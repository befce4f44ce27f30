#include <algorithm>
#include <nttmul/poly.hpp>
#include <nttmul/ring.hpp>
#include <utility>

#include "expression/pexpr.hpp"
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

std::string unsigned_text(const Term& term) {
  std::string magnitude = term.coefficient.get_str().substr(term.coefficient < 0 ? 1 : 0);
  if (term.degree == 0) {
    return magnitude;
  }
  const std::string x_to_n = term.degree == 1 ? "X" : "X^" + std::to_string(term.degree);
  return magnitude == "1" ? x_to_n : std::move(magnitude) + '*' + x_to_n;
}

}  // namespace

RingResult poly_ring(std::string_view text, const RingOptions& options) {
  detail::Pexpr expression = detail::parse_pexpr(text, options.max_nesting);
  detail::check_limits(expression, options);

  RingOptions with_product = options;
  if (!with_product.product) {
    with_product.product = [](auto a, auto b) { return convolve(a, b); };
  }
  std::vector<NormalForm> sides = detail::pexpr2poly(std::move(expression), with_product);

  RingResult result;
  result.left = std::move(sides[0]);
  if (sides.size() == 2) {
    result.mismatch = first_mismatch(result.left, sides[1]);
    result.right = std::move(sides[1]);
  }
  return result;
}

std::string to_string(const NormalForm& polynomial) {
  std::string text;
  for (std::size_t i = polynomial.size(); i-- > 0;) {
    const Term& term = polynomial[i];
    const bool negative = term.coefficient < 0;
    if (!text.empty()) {
      text += negative ? " - " : " + ";
    } else if (negative) {
      text += '-';
    }
    text += unsigned_text(term);
  }
  if (text.empty()) {
    text += '0';
  }
  return text;
}

}  // namespace nttmul
