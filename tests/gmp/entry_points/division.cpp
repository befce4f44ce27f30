// Quotients and remainders. The divisor and the quotient each have up to `most_limbs` limbs.
#include <algorithm>

#include "call.hpp"

namespace {

Integer divisor() { return natural(std::max(random_size(), 1L)); }

/// A multiple of d, a neighbour of one, or any number, which may be shorter than d. Not negative.
Integer dividend(const Integer& d, bool exact = false) {
  if (!exact && one_in(10)) return natural(below(d.size() + 1));
  if (!exact && !one_in(3)) return natural(d.size() + random_size());
  Integer n = product(d, natural(random_size()));
  if (!exact) n = plus(n, one_of({-1, 0, 1}));
  mpz_abs(n, n);
  return n;
}

enum Rounding { truncating, flooring, ceiling, nonnegative };
enum Results { quotient, residue, both };

template <auto divide, Results results>
void call_with(Variables v) {
  if constexpr (results == both) {
    divide(v[0], v[1], v[2], v[3]);
  } else {
    divide(v[0], v[1], v[2]);
  }
}

/// GMP truncates first. A correction of that then takes one limb more than the value it corrects.
std::vector<long> needs(const Integer& n, const Integer& d, bool corrected, Results results) {
  const long excess = n.size() - d.size();
  const bool top_is_zero = excess >= 0 && mpn_cmp(n.limbs() + excess, d.limbs(), d.size()) < 0;
  const long q = std::max(excess + 1, 0L) + (corrected && !top_is_zero);
  const long r =
      results == residue && !corrected ? std::min(n.size(), d.size()) : d.size() + corrected;
  return results == both ? std::vector{q, r} : std::vector{results == quotient ? q : r};
}

void division(Rounding rounding, Results results, void (*call)(Variables)) {
  const bool exact = one_in(8);
  const Integer d = with_random_sign(divisor()), other = with_random_sign(dividend(d, exact));
  const Integer& n = one_in(30) ? d : other;
  const int sign = n.sign() * d.sign();
  const bool corrects[] = {false, sign<0, sign> 0, n.sign() < 0};
  check({{n, d}, needs(n, d, corrects[rounding] && !exact, results)}, call);
}

void by_zero(void (*call)(Variables), Results results) {
  Integer q, r, n = integer(2 * most_limbs), zero;
  const mpz_ptr v[] = {q, r, n, zero};
  call(results == both ? v : v + 1);
}

template <auto divide, Rounding rounding, Results results>
Function rounded(const char* name) {
  return {name,
          results == both ? 200 : 140,
          [] { division(rounding, results, call_with<divide, results>); },
          {[] { by_zero(call_with<divide, results>, results); }}};
}

/// GMP gives it no meaning for a zero divisor or an inexact quotient.
void divexact() {
  const Integer d = with_random_sign(divisor()), other = with_random_sign(dividend(d, true));
  const Integer& n = one_in(30) ? d : other;
  check({{n, d}, needs(n, d, false, quotient)}, call_with<mpz_divexact, quotient>);
}

/// The limbs of a dividend for d, at least as many as d has, and often with high zeros.
std::vector<mp_limb_t> padded_dividend(const Integer& d) {
  const Integer n = dividend(d);
  std::vector<mp_limb_t> limbs(n.limbs(), n.limbs() + n.size());
  limbs.resize(std::max(n.size(), d.size()) + one_of({0, 0, 0, 1, log_uniform(most_limbs)}));
  return limbs;
}

void low_level_tdiv_qr() {
  const Integer d = divisor();
  const std::vector<mp_limb_t> n = padded_dividend(d);
  const long nn = n.size(), dn = d.size();
  const bool in_place = one_in(2);
  const ReadOnly np(n.data(), 8 * nn), dp(d.limbs(), 8 * dn);
  const Buffer<mp_limb_t> q(nn - dn + 1), r(in_place ? nn : dn);
  if (in_place) std::ranges::copy(n, r.data);
  std::printf(" %ld by %ld%s", nn, dn, in_place ? " in place" : "");
  watch_errno([&] {
    mpn_tdiv_qr(q.data, r.data, 0, in_place ? r.data : np.as<mp_limb_t>(), nn, dp.as<mp_limb_t>(),
                dn);
  });
  show_limbs("q", q.data, q.size);
  show_limbs("r", r.data, dn);  // in place, GMP may use the limbs above it as scratch
}

void low_level_by_zero() {
  const Integer n = natural(2 * most_limbs);
  const Buffer<mp_limb_t> q(n.size() + 1), r(1);
  mpn_tdiv_qr(q.data, r.data, 0, n.limbs(), n.size(), n.limbs(), 0);
}

void low_level_divrem() {
  Integer d = divisor();
  mpz_mul_2exp(d, d, 64 * d.size() - mpz_sizeinbase(d, 2));
  const std::vector<mp_limb_t> n = padded_dividend(d);
  const long nn = n.size(), dn = d.size(), qxn = one_in(2) ? 0 : random_size();
  const long qn = nn - dn + qxn;
  const bool in_place = one_in(2);
  const ReadOnly dp(d.limbs(), 8 * dn);
  const Buffer<mp_limb_t> q(qn), r(in_place ? dn + qxn + qn : nn);
  mp_limb_t* qp = in_place ? r.data + dn + qxn : q.data;
  mp_limb_t top;
  std::ranges::copy(n, r.data);
  std::printf(" %ld by %ld, fraction %ld%s", nn, dn, qxn, in_place ? " in place" : "");
  watch_errno([&] { top = mpn_divrem(qp, qxn, r.data, nn, dp.as<mp_limb_t>(), dn); });
  std::printf(" %lu", top);
  show_limbs("q", qp, qn);
  show_limbs("r", r.data, dn);
}

}  // namespace

std::vector<Function> division_functions() {
  return {
      rounded<mpz_tdiv_q, truncating, quotient>("mpz_tdiv_q"),
      rounded<mpz_tdiv_r, truncating, residue>("mpz_tdiv_r"),
      rounded<mpz_tdiv_qr, truncating, both>("mpz_tdiv_qr"),
      rounded<mpz_fdiv_q, flooring, quotient>("mpz_fdiv_q"),
      rounded<mpz_fdiv_r, flooring, residue>("mpz_fdiv_r"),
      rounded<mpz_fdiv_qr, flooring, both>("mpz_fdiv_qr"),
      rounded<mpz_cdiv_q, ceiling, quotient>("mpz_cdiv_q"),
      rounded<mpz_cdiv_r, ceiling, residue>("mpz_cdiv_r"),
      rounded<mpz_cdiv_qr, ceiling, both>("mpz_cdiv_qr"),
      rounded<mpz_mod, nonnegative, residue>("mpz_mod"),
      {"mpz_divexact", 120, divexact},
      {"mpn_tdiv_qr", 140, low_level_tdiv_qr, {low_level_by_zero}},
      {"mpn_divrem", 120, low_level_divrem},
  };
}
