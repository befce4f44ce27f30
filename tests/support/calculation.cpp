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

Outputs::Outputs(const Outputs& other) : x(other.x), y(other.y), z(other.z), text(other.text) {
  make_room(x, other.x.get_mpz_t()->_mp_alloc);
  make_room(y, other.y.get_mpz_t()->_mp_alloc);
  make_room(z, other.z.get_mpz_t()->_mp_alloc);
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
  make_room(initial_.z, limbs);
}

int Calculation::calls() const {
  const bool rounds =
      function_ >= Function::prepared_fdiv_qr && function_ <= Function::prepared_divexact;
  return function_ == Function::prepared || rounds ? 2 : 1;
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
    case Function::fdiv_qr:
    case Function::prepared_fdiv_qr:
      return mpz_fdiv_qr(x, y, in(0), in(1));
    case Function::fdiv_q:
      return mpz_fdiv_q(x, in(0), in(1));
    case Function::cdiv_qr:
      return mpz_cdiv_qr(x, y, in(0), in(1));
    case Function::cdiv_q:
    case Function::prepared_cdiv_q:
      return mpz_cdiv_q(x, in(0), in(1));
    case Function::cdiv_r:
      return mpz_cdiv_r(x, in(0), in(1));
    case Function::mod:
    case Function::prepared_mod:
      return mpz_mod(x, in(0), in(1));
    case Function::divexact:
    case Function::prepared_divexact:
      return mpz_divexact(x, in(0), in(1));
    case Function::gcd:
      return mpz_gcd(x, in(0), in(1));
    case Function::gcdext:
      return mpz_gcdext(x, y, outputs.z.get_mpz_t(), in(0), in(1));
    case Function::cofactor:
      return mpz_gcdext(x, y, nullptr, in(0), in(1));
    case Function::invert:
      return require(mpz_invert(x, in(0), in(1)) != 0, "there is an inverse");
    case Function::lcm:
      return mpz_lcm(x, in(0), in(1));
    case Function::rootrem:
      return mpz_rootrem(x, y, in(0), mpz_get_ui(in(1)));
    case Function::root:
      return static_cast<void>(mpz_root(x, in(0), mpz_get_ui(in(1))));
    case Function::fac_ui:
      return mpz_fac_ui(x, mpz_get_ui(in(0)));
    case Function::fib_ui:
      return mpz_fib_ui(x, mpz_get_ui(in(0)));
    case Function::primorial_ui:
      return mpz_primorial_ui(x, mpz_get_ui(in(0)));
    case Function::bin_uiui:
      return mpz_bin_uiui(x, mpz_get_ui(in(0)), mpz_get_ui(in(1)));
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
    case Function::fdiv_qr:
      return fdiv_qr(x, y, in[0], in[1], options);
    case Function::fdiv_q:
      return fdiv_q(x, in[0], in[1], options);
    case Function::cdiv_qr:
      return cdiv_qr(x, y, in[0], in[1], options);
    case Function::cdiv_q:
      return cdiv_q(x, in[0], in[1], options);
    case Function::cdiv_r:
      return cdiv_r(x, in[0], in[1], options);
    case Function::mod:
      return mod(x, in[0], in[1], options);
    case Function::divexact:
      return divexact(x, in[0], in[1], options);
    case Function::prepared_fdiv_qr:
      return Divisor(in[1], options).fdiv_qr(x, y, in[0], options);
    case Function::prepared_cdiv_q:
      return Divisor(in[1], options).cdiv_q(x, in[0], options);
    case Function::prepared_mod:
      return Divisor(in[1], options).mod(x, in[0], options);
    case Function::prepared_divexact:
      return Divisor(in[1], options).divexact(x, in[0], options);
    case Function::gcd:
      return gcd(x, in[0], in[1], options);
    case Function::gcdext:
      return gcdext(x, y, outputs.z, in[0], in[1], options);
    case Function::cofactor:
      return gcdext(x, y, nullptr, in[0], in[1], options);
    case Function::invert:
      return invert(x, in[0], in[1], options);
    case Function::lcm:
      return lcm(x, in[0], in[1], options);
    case Function::rootrem:
      return rootrem(x, y, in[0], mpz_get_ui(in[1]), options);
    case Function::root:
      return rootrem(x, nullptr, in[0], mpz_get_ui(in[1]), options);
    case Function::fac_ui:
      return fac_ui(x, mpz_get_ui(in[0]), options);
    case Function::fib_ui:
      return fib_ui(x, mpz_get_ui(in[0]), options);
    case Function::primorial_ui:
      return primorial_ui(x, mpz_get_ui(in[0]), options);
    case Function::bin_uiui:
      return bin_uiui(x, mpz_get_ui(in[0]), mpz_get_ui(in[1]), options);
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
  constexpr std::array names = {"tdiv_qr",
                                "tdiv_q",
                                "tdiv_r",
                                "prepared",
                                "fdiv_qr",
                                "fdiv_q",
                                "cdiv_qr",
                                "cdiv_q",
                                "cdiv_r",
                                "mod",
                                "divexact",
                                "prepared_fdiv_qr",
                                "prepared_cdiv_q",
                                "prepared_mod",
                                "prepared_divexact",
                                "gcd",
                                "gcdext",
                                "cofactor",
                                "invert",
                                "lcm",
                                "rootrem",
                                "root",
                                "fac_ui",
                                "fib_ui",
                                "primorial_ui",
                                "bin_uiui",
                                "sqrtrem",
                                "sqrt",
                                "pow_ui",
                                "powm",
                                "get_str",
                                "set_str",
                                "product",
                                "sum"};
  static_assert(names.size() == static_cast<std::size_t>(last_function) + 1);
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

mpz_class coprime_to(const mpz_class& a, mpz_class start) {
  while (start == 0 || ::gcd(a, start) != 1) ++start;
  return start;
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
  // A gcd takes as long as dozens of products.
  const std::size_t part = n > 2'000 ? n / 8 : n;
  const mpz_class divisor = any_sign(n);
  const mpz_class factor = number(part / 3 + 1);
  const mpz_class unit = any_sign(part);
  return {{Function::tdiv_qr, {any_sign(2 * n), any_sign(n)}, place},
          {Function::tdiv_qr, {any_sign(n + n / 4), any_sign(n)}, place},
          {Function::tdiv_q, {any_sign(2 * n), any_sign(n)}, place},
          {Function::tdiv_r, {any_sign(3 * n), any_sign(n / 3 + 1)}, place},
          {Function::prepared, {any_sign(2 * n), any_sign(n)}, place},
          {Function::prepared, {any_sign(3 * n), any_sign(n)}, place},
          {Function::fdiv_q, {-number(2 * n), number(n)}, place},
          {Function::cdiv_qr, {number(2 * n), number(n / 2 + 1) << 64 * (n / 2)}, place},
          {Function::prepared_mod, {-number(2 * n), any_sign(n)}, place},
          {Function::divexact, {divisor * any_sign(n / 2 + 1), divisor}, place},
          {Function::gcd, {any_sign(part) * factor, any_sign(part) * factor}, place},
          {Function::gcdext, {any_sign(part), any_sign(part + part / 3)}, place},
          {Function::invert, {unit, coprime_to(unit, any_sign(part))}, place},
          {Function::lcm, {any_sign(part) * factor, any_sign(part) * factor}, place},
          {Function::rootrem, {any_sign(2 * n), 3}, place},
          {Function::fac_ui, {5 * n}, place},
          {Function::fib_ui, {92 * n}, place},
          {Function::primorial_ui, {44 * n}, place},
          {Function::bin_uiui, {64 * n, 30 * n}, place},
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
