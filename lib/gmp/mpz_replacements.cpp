// The functions on integers that this library replaces.
// gmp.h declares mpz_out_str only after stdio.h.
// clang-format off
#include <cstdio>
#include <gmp.h>
// clang-format on

#include <algorithm>
#include <cstring>

#include "api/mpz_result.hpp"
#include "gmp/operations.hpp"
#include "gmp/routing.hpp"
#include "gmp/takeover.hpp"
#include "multiply/limbs.hpp"

using namespace nttmul::detail;
using take::Rounding;

namespace {

[[gnu::always_inline]] inline bool large_product(mpz_srcptr a, mpz_srcptr b) {
  const std::size_t an = mpz_size(a);
  const std::size_t bn = mpz_size(b);
  return reaches(floors.shorter, bn) && reaches_floors(std::max(an, bn), std::min(an, bn));
}

inline bool large(const Floors::Floor& floor, mpz_srcptr x) { return reaches(floor, mpz_size(x)); }

/// If the product overflows, GMP has the error to raise.
inline bool large_power(ConstLimbs a, unsigned long e) {
  return reaches(floors.power_bits, bit_length(a) * e);
}

inline bool long_text(const char* text) {
  const std::size_t floor = floors.digits.load(std::memory_order_relaxed);
  return floor != never && strnlen(text, floor) == floor;
}

template <Rounding R>
bool both(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, q, r, n, d);
}

template <Rounding R>
bool quotient(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, q, nullptr, n, d);
}

template <Rounding R>
bool rest(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, nullptr, r, n, d);
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  NTTMUL_MPZ(mpz_mul, take::product)(large_product(a, b), r, a, b);
}

void mpz_addmul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  NTTMUL_MPZ(mpz_addmul, take::add_product)(large_product(a, b), r, a, b);
}

void mpz_submul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  NTTMUL_MPZ(mpz_submul, take::subtract_product)(large_product(a, b), r, a, b);
}

void mpz_tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_tdiv_qr, both<Rounding::to_zero>)(large(floors.divisor, d), q, r, n, d);
}

void mpz_tdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_tdiv_q, quotient<Rounding::to_zero>)(large(floors.divisor, d), q, n, d);
}

void mpz_tdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_tdiv_r, rest<Rounding::to_zero>)(large(floors.divisor, d), r, n, d);
}

void mpz_fdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_fdiv_qr, both<Rounding::down>)(large(floors.divisor, d), q, r, n, d);
}

void mpz_fdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_fdiv_q, quotient<Rounding::down>)(large(floors.divisor, d), q, n, d);
}

void mpz_fdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_fdiv_r, rest<Rounding::down>)(large(floors.divisor, d), r, n, d);
}

void mpz_cdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_cdiv_qr, both<Rounding::up>)(large(floors.divisor, d), q, r, n, d);
}

void mpz_cdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_cdiv_q, quotient<Rounding::up>)(large(floors.divisor, d), q, n, d);
}

void mpz_cdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_cdiv_r, rest<Rounding::up>)(large(floors.divisor, d), r, n, d);
}

void mpz_mod(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_mod, rest<Rounding::remainder_positive>)(large(floors.divisor, d), r, n, d);
}

void mpz_divexact(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  NTTMUL_MPZ(mpz_divexact, quotient<Rounding::exact>)(large(floors.divisor, d), q, n, d);
}

void mpz_sqrt(mpz_ptr s, mpz_srcptr a) {
  NTTMUL_MPZ(mpz_sqrt, take::root)(large(floors.radicand, a), s, a);
}

void mpz_sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  NTTMUL_MPZ(mpz_sqrtrem, take::root_and_remainder)(large(floors.radicand, a), s, r, a);
}

void mpz_pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  NTTMUL_MPZ(mpz_pow_ui, take::power)(large_power(limbs_of(a), e), r, a, e);
}

void mpz_ui_pow_ui(mpz_ptr r, unsigned long a, unsigned long e) {
  NTTMUL_MPZ(mpz_ui_pow_ui, take::word_power)(large_power({&a, 1}, e), r, a, e);
}

void mpz_powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m) {
  NTTMUL_MPZ(mpz_powm, take::modular_power)(large(floors.modulus, m), r, a, e, m);
}

void mpz_powm_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, mpz_srcptr m) {
  NTTMUL_MPZ(mpz_powm_ui, take::modular_word_power)(large(floors.modulus, m), r, a, e, m);
}

void mpz_fac_ui(mpz_ptr r, unsigned long n) {
  NTTMUL_MPZ(mpz_fac_ui, take::factorial)(reaches(floors.factorial, n), r, n);
}

void mpz_fib_ui(mpz_ptr r, unsigned long n) {
  NTTMUL_MPZ(mpz_fib_ui, take::fibonacci)(reaches(floors.fibonacci, n), r, n);
}

char* mpz_get_str(char* buffer, int base, mpz_srcptr a) {
  return NTTMUL_MPZ(mpz_get_str, take::to_text)(large(floors.to_digits, a), buffer, base, a);
}

size_t mpz_out_str(FILE* stream, int base, mpz_srcptr a) {
  return NTTMUL_MPZ(mpz_out_str, take::to_stream)(large(floors.to_digits, a), stream, base, a);
}

int mpz_set_str(mpz_ptr r, const char* text, int base) {
  return NTTMUL_MPZ(mpz_set_str, take::from_text)(long_text(text), r, text, base);
}

}  // extern "C"
#pragma GCC visibility pop
