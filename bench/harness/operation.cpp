#include "harness/operation.hpp"

#include <gmpxx.h>

#include <array>
#include <cstring>
#include <memory>
#include <span>

#include "harness/paired.hpp"

namespace nttmul::bench {
namespace {

/// Random decimal digits, which fill about n limbs.
std::string random_digits(std::size_t n) {
  const Limbs limbs = random_limbs(n * 19266 / 16000 + 2);
  std::string text(n * 19266 / 1000, '1');
  for (std::size_t i = 1; i < text.size(); ++i) {
    text[i] = static_cast<char>('0' + (limbs[i / 16] >> i % 16 * 4) % 10);
  }
  return text;
}

Operation quotient(std::size_t n) {
  const auto in = numbers({2 * n, n});
  const mpz_srcptr a = in->pointers[0];
  const mpz_srcptr d = in->pointers[1];
  return paired(
      in, [=](Results& r, Settings with) { return nttmul_mpz_tdiv_qr(r.x(), nullptr, a, d, with); },
      [=](Results& r) { mpz_tdiv_q(r.x(), a, d); });
}

/// The signs are such that the quotient is rounded away from zero.
template <auto Ours, auto Gmp>
Operation rounded(std::size_t n) {
  const auto in = numbers({2 * n, n});
  if (Gmp == mpz_fdiv_qr) in->values[0] *= -1;
  const mpz_srcptr a = in->pointers[0];
  const mpz_srcptr d = in->pointers[1];
  return paired(
      in, [=](Results& r, Settings with) { return Ours(r.x(), r.y(), a, d, with); },
      [=](Results& r) { Gmp(r.x(), r.y(), a, d); });
}

Operation modulo(std::size_t n) {
  return of_two<nttmul_mpz_mod, mpz_mod>(-random_number(2 * n), random_number(n));
}

Operation exact_quotient(std::size_t n) {
  const mpz_class d = random_number(n);
  return of_two<nttmul_mpz_divexact, mpz_divexact>(d * random_number(n), d);
}

Operation prepared_division(std::size_t n) {
  const auto in = numbers({2 * n, n});
  const mpz_srcptr a = in->pointers[0];
  const mpz_srcptr d = in->pointers[1];
  nttmul_divisor* handle = nullptr;
  require_right(nttmul_mpz_prepare_divisor(&handle, d, nullptr) == NTTMUL_OK, "the preparation");
  const std::shared_ptr<nttmul_divisor> divisor(handle, nttmul_divisor_free);
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_tdiv_qr_prepared(r.x(), r.y(), a, divisor.get(), with);
      },
      [=](Results& r) { mpz_tdiv_qr(r.x(), r.y(), a, d); });
}

Operation root(std::size_t n, bool remainder) {
  const auto in = numbers({2 * n});
  const mpz_srcptr a = in->pointers[0];
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_sqrtrem(r.x(), remainder ? r.y() : nullptr, a, with);
      },
      [=](Results& r) { remainder ? mpz_sqrtrem(r.x(), r.y(), a) : mpz_sqrt(r.x(), a); });
}

Operation power(std::size_t n) {
  const auto three = std::make_shared<mpz_class>(3);
  const mpz_srcptr a = three->get_mpz_t();
  const unsigned long e = n * 4037 / 100;
  return paired(
      three, [=](Results& r, Settings with) { return nttmul_mpz_pow_ui(r.x(), a, e, with); },
      [=](Results& r) { mpz_pow_ui(r.x(), a, e); });
}

Operation modular_power(std::size_t n, bool odd) {
  const auto in = numbers({n, 1, n});
  in->values[2] = (in->values[2] | 1) - (odd ? 0 : 1);
  const auto [a, e, m] = std::array{in->pointers[0], in->pointers[1], in->pointers[2]};
  return paired(
      in,
      [a = a, e = e, m = m](Results& r, Settings with) {
        return nttmul_mpz_powm(r.x(), a, e, m, with);
      },
      [a = a, e = e, m = m](Results& r) { mpz_powm(r.x(), a, e, m); });
}

Operation to_text(std::size_t n, int base) {
  const auto in = numbers({n});
  const mpz_srcptr a = in->pointers[0];
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_get_str(r.text.data(), r.text.size(), base, a, with);
      },
      [=](Results& r) { mpz_get_str(r.text.data(), base, a); }, mpz_sizeinbase(a, base) + 2);
}

Operation from_text(std::size_t n, int base) {
  const auto in =
      std::make_shared<std::string>(base == 10 ? random_digits(n) : random_number(n).get_str(base));
  const char* const text = in->c_str();
  return paired(
      in, [=](Results& r, Settings with) { return nttmul_mpz_set_str(r.x(), text, base, with); },
      [=](Results& r) { mpz_set_str(r.x(), text, base); });
}

Operation sum(std::size_t n, bool subtract) {
  const auto in = numbers({n, n, n, n});
  const auto& p = in->pointers;
  const std::array<nttmul_summand, 2> terms{{{p[0], p[1], 0}, {p[2], p[3], subtract ? 1 : 0}}};
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_sum_of_products(r.x(), terms.data(), terms.size(), with);
      },
      [=](Results& r) {
        mpz_mul(r.x(), terms[0].a, terms[0].b);
        (subtract ? mpz_submul : mpz_addmul)(r.x(), terms[1].a, terms[1].b);
      });
}

void gmp_tree(mpz_ptr r, std::span<const mpz_srcptr> factors) {
  if (factors.size() <= 16) {
    mpz_set(r, factors[0]);
    for (const mpz_srcptr factor : factors.subspan(1)) mpz_mul(r, r, factor);
    return;
  }
  mpz_class other;
  gmp_tree(r, factors.first(factors.size() / 2));
  gmp_tree(other.get_mpz_t(), factors.subspan(factors.size() / 2));
  mpz_mul(r, r, other.get_mpz_t());
}

Operation many_factors(std::size_t n) {
  const auto in = numbers(std::vector<std::size_t>(n, 1));
  const std::span<const mpz_srcptr> factors = in->pointers;
  return paired(
      in,
      [=](Results& r, Settings with) { return nttmul_mpz_product(r.x(), factors.data(), n, with); },
      [=](Results& r) { gmp_tree(r.x(), factors); });
}

/// Reads two decimal numbers, multiplies them, and writes the product in decimal.
Operation job(std::size_t n) {
  const auto in =
      std::make_shared<std::array<std::string, 2>>(std::array{random_digits(n), random_digits(n)});
  const char* const a = in->front().c_str();
  const char* const b = in->back().c_str();
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_set_str(r.x(), a, 10, with) | nttmul_mpz_set_str(r.y(), b, 10, with) |
               nttmul_mpz_mul_with(r.x(), r.x(), r.y(), with) |
               nttmul_mpz_get_str(r.text.data(), r.text.size(), 10, r.x(), with);
      },
      [=](Results& r) {
        mpz_set_str(r.x(), a, 10);
        mpz_set_str(r.y(), b, 10);
        mpz_mul(r.x(), r.x(), r.y());
        mpz_get_str(r.text.data(), 10, r.x());
      },
      2 * in->front().size() + 3);
}

Makers basic_makers() {
  return {{"divide", [](std::size_t n) { return make_division(n + 1, n); }},
          {"divide-long", [](std::size_t n) { return make_division(8 * n, n); }},
          {"divide-short", [](std::size_t n) { return make_division(n / 16 + 1, n); }},
          {"divide-prepared", prepared_division},
          {"quotient", quotient},
          {"floor", rounded<nttmul_mpz_fdiv_qr, mpz_fdiv_qr>},
          {"ceiling", rounded<nttmul_mpz_cdiv_qr, mpz_cdiv_qr>},
          {"mod", modulo},
          {"divexact", exact_quotient},
          {"sqrtrem", [](std::size_t n) { return root(n, true); }},
          {"sqrt", [](std::size_t n) { return root(n, false); }},
          {"pow", power},
          {"powm-odd", [](std::size_t n) { return modular_power(n, true); }},
          {"powm-even", [](std::size_t n) { return modular_power(n, false); }},
          {"to-decimal", [](std::size_t n) { return to_text(n, 10); }},
          {"to-hex", [](std::size_t n) { return to_text(n, 16); }},
          {"to-base61", [](std::size_t n) { return to_text(n, 61); }},
          {"from-decimal", [](std::size_t n) { return from_text(n, 10); }},
          {"from-hex", [](std::size_t n) { return from_text(n, 16); }},
          {"from-base61", [](std::size_t n) { return from_text(n, 61); }},
          {"sum", [](std::size_t n) { return sum(n, false); }},
          {"difference", [](std::size_t n) { return sum(n, true); }},
          {"product", many_factors},
          {"job", job}};
}

const Makers& makers() {
  static const Makers all = [] {
    Makers both = basic_makers();
    both.merge(number_theory_makers());
    return both;
  }();
  return all;
}

}  // namespace

Operation make_division(std::size_t qn, std::size_t dn) {
  const auto in = numbers({qn + dn - 1, dn});
  const mpz_srcptr a = in->pointers[0];
  const mpz_srcptr d = in->pointers[1];
  return paired(
      in, [=](Results& r, Settings with) { return nttmul_mpz_tdiv_qr(r.x(), r.y(), a, d, with); },
      [=](Results& r) { mpz_tdiv_qr(r.x(), r.y(), a, d); });
}

const std::vector<std::string>& operation_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> keys;
    for (const auto& maker : makers()) keys.push_back(maker.first);
    return keys;
  }();
  return names;
}

Operation make_operation(const std::string& name, std::size_t n) { return makers().at(name)(n); }

}  // namespace nttmul::bench
