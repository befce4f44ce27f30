#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <nttmul/certified/box.hpp>
#include <nttmul/nttmul.hpp>
#include <stdexcept>
#include <string>
#include <utility>

#include "certified/interval.hpp"

namespace nttmul::certified {
namespace {

using detail::Interval;

constexpr mpfr_prec_t min_precision = 2;
constexpr mpfr_prec_t max_precision = mpfr_prec_t{1} << 28;

mpfr_prec_t checked(mpfr_prec_t precision) {
  if (precision < min_precision || precision > max_precision) {
    throw Error(NTTMUL_ERROR_ARGUMENT,
                "a precision must be from 2 to 2^28 bits, not " + std::to_string(precision));
  }
  return precision;
}

mpfr_prec_t precision_to_hold(int k) {
  const auto magnitude = static_cast<std::uint64_t>(std::abs(std::int64_t{k}));
  return std::max(min_precision, static_cast<mpfr_prec_t>(std::bit_width(magnitude)));
}

bool same(mpfi_srcptr x, mpfi_srcptr y) {
  return mpfr_equal_p(&x->left, &y->left) != 0 && mpfr_equal_p(&x->right, &y->right) != 0;
}

/// An end that is not a number refutes nothing.
bool meet(mpfi_srcptr x, mpfi_srcptr y) {
  return mpfr_less_p(&x->right, &y->left) == 0 && mpfr_less_p(&y->right, &x->left) == 0;
}

}  // namespace

struct Box::Sides {
  explicit Sides(mpfr_prec_t precision) : re(checked(precision)), im(precision) {}

  Interval re;
  Interval im;
};

Box::Box(std::shared_ptr<const Sides> sides) : sides_(std::move(sides)) {}

Box::Box(int k) {
  if (k != 0) {
    *this = Box(mpz_class(k), precision_to_hold(k));
  }
}

Box::Box(const mpz_class& k, mpfr_prec_t precision) {
  auto point = std::make_shared<Sides>(precision);
  mpfi_set_z(point->re, k.get_mpz_t());
  sides_ = std::move(point);
}

Box::Box(double re, double im, mpfr_prec_t precision) {
  auto point = std::make_shared<Sides>(precision);
  mpfi_set_d(point->re, re);
  mpfi_set_d(point->im, im);
  sides_ = std::move(point);
}

Box Box::primitive_root(unsigned n, mpfr_prec_t precision) {
  auto root = std::make_shared<Sides>(precision);
  Interval angle(precision + 16);  // so narrow that no root's box holds zero
  mpfi_const_pi(angle);
  mpfi_mul_si(angle, angle, -2);
  mpfi_div_2ui(angle, angle, n);
  mpfi_cos(root->re, angle);
  mpfi_sin(root->im, angle);
  return Box(std::move(root));
}

const Box::Sides& Box::sides() const {
  // Never destroyed, so that static destructors can use boxes.
  static const Sides* const zero = new Sides(min_precision);
  return sides_ ? *sides_ : *zero;
}

mpfi_srcptr Box::real() const { return sides().re; }
mpfi_srcptr Box::imag() const { return sides().im; }

mpfr_prec_t Box::common_precision(const Box& other) const {
  return std::max(mpfi_get_prec(real()), mpfi_get_prec(other.real()));
}

std::optional<mpz_class> Box::only_integer() const {
  if (mpfi_bounded_p(real()) == 0 || mpfi_has_zero(imag()) == 0) {
    return std::nullopt;
  }
  mpz_class least;
  mpz_class greatest;
  mpfr_get_z(least.get_mpz_t(), sides().re.lower(), MPFR_RNDU);
  mpfr_get_z(greatest.get_mpz_t(), sides().re.upper(), MPFR_RNDD);
  return least == greatest ? std::optional(std::move(least)) : std::nullopt;
}

Box Box::inverse() const {
  if (may_equal(*this, Box())) {
    throw std::domain_error("a box that holds zero has no inverse");
  }
  const mpfr_prec_t precision = mpfi_get_prec(real());
  auto result = std::make_shared<Sides>(precision);
  Interval norm(precision);
  mpfi_sqr(result->re, real());
  mpfi_sqr(result->im, imag());
  mpfi_add(norm, result->re, result->im);
  mpfi_div(result->re, real(), norm);
  mpfi_div(result->im, imag(), norm);
  mpfi_neg(result->im, result->im);
  return Box(std::move(result));
}

Box Box::operator-() const { return Box() - *this; }

Box Box::operator+(const Box& other) const {
  auto sum = std::make_shared<Sides>(common_precision(other));
  mpfi_add(sum->re, real(), other.real());
  mpfi_add(sum->im, imag(), other.imag());
  return Box(std::move(sum));
}

Box Box::operator-(const Box& other) const {
  auto difference = std::make_shared<Sides>(common_precision(other));
  mpfi_sub(difference->re, real(), other.real());
  mpfi_sub(difference->im, imag(), other.imag());
  return Box(std::move(difference));
}

Box Box::operator*(const Box& other) const {
  const mpfr_prec_t precision = common_precision(other);
  auto product = std::make_shared<Sides>(precision);
  Interval term(precision);
  mpfi_mul(product->re, real(), other.real());
  mpfi_mul(term, imag(), other.imag());
  mpfi_sub(product->re, product->re, term);
  mpfi_mul(product->im, real(), other.imag());
  mpfi_mul(term, imag(), other.real());
  mpfi_add(product->im, product->im, term);
  return Box(std::move(product));
}

bool Box::operator==(const Box& other) const {
  return same(real(), other.real()) && same(imag(), other.imag());
}

bool may_equal(const Box& x, const Box& y) {
  return meet(x.real(), y.real()) && meet(x.imag(), y.imag());
}

}  // namespace nttmul::certified
