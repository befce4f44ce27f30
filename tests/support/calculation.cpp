#include "support/calculation.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "support/child.hpp"

namespace nttmul::test {
namespace {

void make_room(mpz_class& x, std::size_t limbs) {
  mpz_realloc2(x.get_mpz_t(), 64 * std::max(limbs, mpz_size(x.get_mpz_t())));
}

bool is_subtracted(std::size_t term) { return term % 3 == 2; }

void gmp_multiply_all(mpz_class& r, std::span<const mpz_class> factors) {
  if (factors.size() < 2) {
    r = factors.empty() ? 1 : factors[0];
    return;
  }
  mpz_class rest;
  gmp_multiply_all(r, factors.first(factors.size() / 2));
  gmp_multiply_all(rest, factors.subspan(factors.size() / 2));
  r *= rest;
}

}  // namespace

Outputs::Outputs(const Outputs& other) : x(other.x), y(other.y), text(other.text) {
  make_room(x, other.x.get_mpz_t()->_mp_alloc);
  make_room(y, other.y.get_mpz_t()->_mp_alloc);
}

Calculation::Calculation(Function function, std::vector<mpz_class> operands, Place place)
    : function_(function), operands_(std::move(operands)), place_(place) {
  if (function == Function::get_str || function == Function::set_str) {
    digits_ = operands_[0].get_str(static_cast<int>(operands_[1].get_si()));
  }
  if (function == Function::get_str) initial_.text.assign(digits_.size() + 3, '#');
  for (std::size_t i = 0; place >= Place::operands && i < 2 && i < operands_.size(); ++i) {
    ((i == 0) == (place == Place::operands) ? initial_.x : initial_.y) = operands_[i];
  }
  expected_.x = initial_.x;
  expected_.y = initial_.y;
  expected_.text = initial_.text;
  run_gmp(expected_);
  if (place == Place::small || place == Place::swapped) return;
  std::size_t limbs = 2 * mpz_size(expected_.x.get_mpz_t()) + 9;
  for (const mpz_class& operand : operands_) limbs += mpz_size(operand.get_mpz_t());
  make_room(initial_.x, limbs);
  make_room(initial_.y, limbs);
}

std::vector<mpz_srcptr> Calculation::arguments(Outputs& outputs) const {
  std::vector<mpz_srcptr> pointers;
  pointers.reserve(operands_.size());
  for (const mpz_class& operand : operands_) pointers.push_back(operand.get_mpz_t());
  for (std::size_t i = 0; place_ >= Place::operands && i < 2 && i < pointers.size(); ++i) {
    pointers[i] = ((i == 0) == (place_ == Place::operands) ? outputs.x : outputs.y).get_mpz_t();
  }
  return pointers;
}

void Calculation::run_gmp(Outputs& outputs) const {
  mpz_ptr x = outputs.x.get_mpz_t();
  mpz_ptr y = outputs.y.get_mpz_t();
  const auto in = [&](std::size_t i) { return operands_[i].get_mpz_t(); };
  switch (function_) {
    case Function::tdiv_qr:
    case Function::prepared:
      return mpz_tdiv_qr(x, y, in(0), in(1));
    case Function::tdiv_q:
      return mpz_tdiv_q(x, in(0), in(1));
    case Function::tdiv_r:
      return mpz_tdiv_r(x, in(0), in(1));
    case Function::sqrtrem:
      return mpz_sqrtrem(x, y, in(0));
    case Function::sqrt:
      return mpz_sqrt(x, in(0));
    case Function::pow_ui:
      return mpz_pow_ui(x, in(0), mpz_get_ui(in(1)));
    case Function::powm:
      return mpz_powm(x, in(0), in(1), in(2));
    case Function::get_str:
      std::copy_n(digits_.c_str(), digits_.size() + 1, &outputs.text[1]);
      return;
    case Function::set_str:
      return mpz_set(x, in(0));
    case Function::product:
      return gmp_multiply_all(outputs.x, operands_);
    case Function::sum:
      outputs.x = 0;
      for (std::size_t i = 0; i < operands_.size(); i += 2) {
        (is_subtracted(i / 2) ? mpz_submul : mpz_addmul)(x, in(i), in(i + 1));
      }
  }
}

void Calculation::run(Outputs& outputs, const Options& options) const {
  mpz_ptr x = outputs.x.get_mpz_t();
  mpz_ptr y = outputs.y.get_mpz_t();
  const std::vector<mpz_srcptr> in = arguments(outputs);
  const auto base = [&] { return static_cast<int>(mpz_get_si(in[1])); };
  switch (function_) {
    case Function::tdiv_qr:
      return tdiv_qr(x, y, in[0], in[1], options);
    case Function::tdiv_q:
      return tdiv_qr(x, nullptr, in[0], in[1], options);
    case Function::tdiv_r:
      return tdiv_qr(nullptr, x, in[0], in[1], options);
    case Function::prepared:
      return Divisor(in[1], options).tdiv_qr(x, y, in[0], options);
    case Function::sqrtrem:
      return sqrtrem(x, y, in[0], options);
    case Function::sqrt:
      return sqrtrem(x, nullptr, in[0], options);
    case Function::pow_ui:
      return pow_ui(x, in[0], mpz_get_ui(in[1]), options);
    case Function::powm:
      return powm(x, in[0], in[1], in[2], options);
    case Function::get_str:
      // The buffer is just long enough, and has a guard at each end.
      return require(
          get_str(&outputs.text[1], digits_.size() + 1, base(), in[0], options) == digits_.size(),
          "the length is returned");
    case Function::set_str:
      return set_str(x, digits_, std::abs(base()), options);
    case Function::product:
      return product(x, in, options);
    case Function::sum: {
      std::vector<Summand> terms;
      for (std::size_t i = 0; i < in.size(); i += 2) {
        terms.emplace_back(in[i], in[i + 1], is_subtracted(i / 2));
      }
      return sum_of_products(x, terms, options);
    }
  }
}

void Calculation::check(const Options& options) const {
  const std::string call = description() + ", threads " + std::to_string(options.threads) +
                           ", memory limit " + std::to_string(options.memory_limit);
  Outputs outputs = initial_;
  try {
    run(outputs, options);
  } catch (...) {
    require(outputs == initial_, "a failure changes nothing in " + call);
    throw;
  }
  require(outputs == expected_, "GMP agrees on " + call);
}

std::string Calculation::description() const {
  constexpr std::array names = {"tdiv_qr", "tdiv_q", "tdiv_r",  "prepared", "sqrtrem", "sqrt",
                                "pow_ui",  "powm",   "get_str", "set_str",  "product", "sum"};
  std::string text = names.at(static_cast<std::size_t>(function_));
  for (std::size_t i = 0; i < operands_.size() && i < 4; ++i) {
    const std::size_t limbs = mpz_size(operands_[i].get_mpz_t());
    text += ' ' + (limbs <= 1 ? operands_[i].get_str() : '[' + std::to_string(limbs) + " limbs]");
  }
  return text + ", place " + std::to_string(static_cast<int>(place_));
}

mpz_class random_integer_of(std::size_t n, Rng& source) {
  Limbs limbs = random_limbs(n, source);
  if (n != 0) limbs.back() |= 1;
  return to_mpz(limbs);
}

std::vector<Calculation> every_function(std::size_t n, Place place) {
  const auto number = [](std::size_t limbs) { return random_integer_of(limbs); };
  const auto any_sign = [&](std::size_t limbs) {
    return mpz_class(number(limbs) * (uniform(0, 1) == 0 ? 1 : -1));
  };
  std::vector<mpz_class> factors;
  for (std::size_t left = n; left != 0; left -= mpz_size(factors.back().get_mpz_t())) {
    factors.push_back(any_sign(log_uniform(1, left / 8 + 1)));
  }
  std::vector<mpz_class> terms;
  for (const std::size_t limbs : {n, n, n, n, n, n, n, n / 20}) terms.push_back(any_sign(limbs));
  return {{Function::tdiv_qr, {any_sign(2 * n), any_sign(n)}, place},
          {Function::tdiv_qr, {any_sign(n + n / 4), any_sign(n)}, place},
          {Function::tdiv_q, {any_sign(2 * n), any_sign(n)}, place},
          {Function::tdiv_r, {any_sign(3 * n), any_sign(n / 3 + 1)}, place},
          {Function::prepared, {any_sign(2 * n), any_sign(n)}, place},
          {Function::prepared, {any_sign(3 * n), any_sign(n)}, place},
          {Function::sqrtrem, {number(2 * n)}, place},
          {Function::sqrt, {number(2 * n - 1)}, place},
          {Function::pow_ui, {-6, 40 * n + 1}, place},
          {Function::powm, {any_sign(n), 11, any_sign(n)}, place},
          {Function::get_str, {any_sign(n), 10}, place},
          {Function::get_str, {any_sign(n), -32}, place},
          {Function::set_str, {any_sign(n), 10}, place},
          {Function::set_str, {any_sign(n), 8}, place},
          {Function::product, factors, place},
          {Function::sum, terms, place}};
}

}  // namespace nttmul::test
