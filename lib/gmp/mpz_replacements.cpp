// The functions on integers that this library replaces.
// gmp.h declares mpz_out_str only after stdio.h.
// clang-format off
#include <cstdio>
#include <gmp.h>
// clang-format on

#include <algorithm>
#include <string_view>

#include "gmp/operations.hpp"
#include "gmp/routing.hpp"
#include "gmp/short_cuts.hpp"
#include "gmp/takeover.hpp"

using namespace nttmul::detail;
using integer::Rounding;
using short_cut::ReplacedGmp;

namespace {

[[gnu::always_inline]] inline bool large_product(mpz_srcptr a, mpz_srcptr b) {
  return reaches(floors.area, std::abs(long{a->_mp_size} * b->_mp_size)) &&
         reaches_floors(std::max(mpz_size(a), mpz_size(b)), std::min(mpz_size(a), mpz_size(b)));
}

inline bool large(const Floors::Floor& floor, mpz_srcptr x) { return reaches(floor, mpz_size(x)); }

inline bool large_division(const Floors::Floor& quotient, mpz_srcptr n, mpz_srcptr d) {
  return reaches_division(quotient, mpz_size(n), mpz_size(d));
}

/// If the product overflows, GMP has the error to raise.
inline bool large_power(ConstLimbs a, unsigned long e) {
  return reaches(floors.power_bits, 64 * a.size() * e) &&
         reaches(floors.power_bits, bit_length(a) * e);
}

template <Rounding R>
bool take_both(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, q, r, n, d);
}

template <Rounding R>
bool take_quotient(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, q, nullptr, n, d);
}

template <Rounding R>
bool take_rest(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  return take::division(R, nullptr, r, n, d);
}

template <class Gmp, Rounding R>
[[gnu::always_inline]] inline void both(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  if (short_cut::divide<R, true, true>(q, r, n, d)) return;
  route_mpz<Gmp, take_both<R>>(large_division(floors.quotient, n, d), q, r, n, d);
}

template <class Gmp, Rounding R>
[[gnu::always_inline]] inline void quotient(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  if (R != Rounding::exact && short_cut::divide<R, true, false>(q, nullptr, n, d)) return;
  const auto& floor = R == Rounding::exact ? floors.exact_quotient : floors.quotient_alone;
  route_mpz<Gmp, take_quotient<R>>(large_division(floor, n, d), q, n, d);
}

template <class Gmp, Rounding R>
[[gnu::always_inline]] inline void rest(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  if (short_cut::divide<R, false, true>(nullptr, r, n, d)) return;
  route_mpz<Gmp, take_rest<R>>(large_division(floors.quotient, n, d), r, n, d);
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (short_cut::takes_product(r, a, b)) return short_cut::product<ReplacedGmp>(r, a, b);
  NTTMUL_MPZ(mpz_mul, take::product)(large_product(a, b), r, a, b);
}

void mpz_addmul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  NTTMUL_MPZ(mpz_addmul, take::add_product)(large_product(a, b), r, a, b);
}

void mpz_submul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  NTTMUL_MPZ(mpz_submul, take::subtract_product)(large_product(a, b), r, a, b);
}

void mpz_tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  both<NTTMUL_ORIGINAL(mpz_tdiv_qr), Rounding::to_zero>(q, r, n, d);
}

void mpz_tdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  quotient<NTTMUL_ORIGINAL(mpz_tdiv_q), Rounding::to_zero>(q, n, d);
}

void mpz_tdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  rest<NTTMUL_ORIGINAL(mpz_tdiv_r), Rounding::to_zero>(r, n, d);
}

void mpz_fdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  both<NTTMUL_ORIGINAL(mpz_fdiv_qr), Rounding::down>(q, r, n, d);
}

void mpz_fdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  quotient<NTTMUL_ORIGINAL(mpz_fdiv_q), Rounding::down>(q, n, d);
}

void mpz_fdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  rest<NTTMUL_ORIGINAL(mpz_fdiv_r), Rounding::down>(r, n, d);
}

void mpz_cdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  both<NTTMUL_ORIGINAL(mpz_cdiv_qr), Rounding::up>(q, r, n, d);
}

void mpz_cdiv_q(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  quotient<NTTMUL_ORIGINAL(mpz_cdiv_q), Rounding::up>(q, n, d);
}

void mpz_cdiv_r(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  rest<NTTMUL_ORIGINAL(mpz_cdiv_r), Rounding::up>(r, n, d);
}

void mpz_mod(mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  rest<NTTMUL_ORIGINAL(mpz_mod), Rounding::remainder_positive>(r, n, d);
}

void mpz_divexact(mpz_ptr q, mpz_srcptr n, mpz_srcptr d) {
  quotient<NTTMUL_ORIGINAL(mpz_divexact), Rounding::exact>(q, n, d);
}

void mpz_sqrt(mpz_ptr s, mpz_srcptr a) {
  if (short_cut::takes_root(s, nullptr, a)) return short_cut::root<ReplacedGmp>(s, nullptr, a);
  NTTMUL_MPZ(mpz_sqrt, take::root)(large(floors.radicand, a), s, a);
}

void mpz_sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  if (short_cut::takes_root(s, r, a)) return short_cut::root<ReplacedGmp>(s, r, a);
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
  const std::string_view all = text;
  if (takes_short_cuts() && short_cut::from_text(r, all, base)) return 0;
  return NTTMUL_MPZ(mpz_set_str, take::from_text)(reaches(floors.digits, all.size()), r, text,
                                                  base);
}

}  // extern "C"
#pragma GCC visibility pop
