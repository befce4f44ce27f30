// Square roots, powers and modular powers. Roots, powers and moduli reach `most_limbs` limbs.
#include <algorithm>
#include <cmath>

#include "call.hpp"

namespace {

/// Any number, a square, or a neighbour of one. The square less 1 has the largest remainder.
Integer radicand() {
  if (one_in(2)) return natural(random_size(2 * most_limbs));
  const Integer root = natural(random_size());
  const long offset = one_of({-root.sign(), 0, 1});
  return plus(product(root, root), offset);
}

Integer negative() {
  Integer x = natural(2 * most_limbs);
  return mpz_neg(x, x), x;
}

void root() {
  const Integer n = radicand();
  check({{n}, {(n.size() + 1) / 2}}, [](Variables v) { mpz_sqrt(v[0], v[1]); });
}

void root_and_remainder() {
  const Integer n = radicand();
  check({{n}, {(n.size() + 1) / 2, n.size()}}, [](Variables v) { mpz_sqrtrem(v[0], v[1], v[2]); });
}

void low_level_root() {
  Integer n = radicand();
  if (n.sign() == 0) n = 1;
  const long nn = n.size(), kind = below(3);
  const bool wanted = kind > 0, in_place = kind == 2;
  const ReadOnly np(n.limbs(), 8 * nn);
  const Buffer<mp_limb_t> s((nn + 1) / 2), r(nn);
  if (in_place) std::copy_n(n.limbs(), nn, r.data);
  long rn;
  std::printf(" %ld%s", nn, in_place ? " in place" : wanted ? "" : " root only");
  watch_errno([&] {
    rn = mpn_sqrtrem(s.data, wanted ? r.data : nullptr, in_place ? r.data : np.as<mp_limb_t>(), nn);
  });
  std::printf(" %ld", wanted ? rn : rn != 0);
  show_limbs("root", s.data, s.size);
  if (wanted) show_limbs("r", r.data, rn);
}

/// One that gives about `limbs` limbs. For bases -1, 0 and 1 that may be any.
unsigned long exponent_for(const Integer& b, long limbs) {
  if (one_in(8)) return below(4);
  if (mpz_cmpabs_ui(b, 1) <= 0) return random_word();
  return 64 * limbs / mpz_sizeinbase(b, 2) + below(2);
}

/// GMP sizes a power by the bits of the base's odd part. It first raises an odd part of one limb
/// to at least 32 bits, so that rounding up then adds at most one part in 32.
long power_need(const Integer& b, unsigned long e) {
  if (e == 0 || b.sign() == 0) return 1;

  const unsigned long twos = mpz_scan1(b, 0);
  Integer odd;
  mpz_tdiv_q_2exp(odd, b, twos);
  const double bits = odd.size() > 1 ? mpz_sizeinbase(odd, 2) : std::log2(odd.limbs()[0]) * 33 / 32;
  return static_cast<long>(bits * e / 64) + twos * e / 64 + 5;
}

void pow_ui() {
  const long limbs = random_size();
  const Integer b = one_in(8) ? Integer(below(7) - 3) : integer(1 + log_uniform(limbs / 2));
  const unsigned long e = exponent_for(b, limbs);
  std::printf(" exponent %lu", e);
  const long need = e == 1 || e == 2 ? e * b.size() : power_need(b, e);  // a copy or a square
  check({{b}, {need}}, [&](Variables v) { mpz_pow_ui(v[0], v[1], e); });
}

void ui_pow_ui() {
  const Integer b = one_in(3) ? Integer(one_of({0, 1, 2, 3, 10, 10, 12})) : natural(1);
  const unsigned long base = mpz_get_ui(b), e = exponent_for(b, random_size());
  std::printf(" %lu^%lu", base, e);
  check({.needs = {power_need(b, e)}}, [&](Variables v) { mpz_ui_pow_ui(v[0], base, e); });
}

Integer modulus(long limbs) {
  Integer m = limbs == 0 ? 1 : natural(limbs);
  if (one_in(3)) mpz_setbit(m, 0);
  return with_random_sign(m);
}

Integer base_for(const Integer& m) {
  const long kind = below(8);
  if (kind == 0) return one_of({-2, -1, 0, 1, 2, 3});
  if (kind == 1) return plus(m, below(3) - 1);
  return integer(kind == 2  ? m.size() + random_size()
                 : kind < 5 ? random_size(m.size())
                            : m.size());
}

/// The larger the modulus, the shorter the exponent, which keeps the time down.
Integer short_exponent(const Integer& m, long most_bits) {
  if (one_in(4)) return below(4);
  const long bits = 1 + below(std::min(most_bits, 6 + 4 * most_limbs / m.size()));
  Integer e = natural(bits / 64 + 2);
  mpz_tdiv_q_2exp(e, e, mpz_sizeinbase(e, 2) - bits);
  return e;
}

void powm() {
  const bool long_exponent = one_in(12), inverts = one_in(5);
  Integer m = modulus(long_exponent ? most_limbs / 8 : random_size());
  Integer b = base_for(m), e = long_exponent ? natural(2) : short_exponent(m, 300);
  if (inverts) {  // with m = k b + 1, and then b + j m for b, the inverse exists
    const long limbs = m.size();
    b = integer(1 + below(limbs));
    m = plus(product(b, natural(limbs - b.size() + 1)), 1);
    if (m.sign() == 0) m = -1;
    if (one_in(2)) b = plus(b, product(m, integer(log_uniform(limbs))));
    mpz_neg(e, e);
  }
  const Integer& base = !inverts && one_in(12) ? (one_in(2) ? m : e) : b;
  const Integer& exponent = m.size() < 4 && m.sign() > 0 && one_in(4) ? m : e;
  Arguments arguments{{base, exponent, m}, {m.size()}};
  check(arguments, [&](Variables v) {
    mpz_powm(v[0], v[1], v[2], v[3]);
    arguments.needs[0] = mpz_size(v[0]);
  });
}

void powm_ui() {
  const Integer m = modulus(random_size()), other = base_for(m);
  const Integer& b = one_in(20) ? m : other;
  const unsigned long e = mpz_get_ui(short_exponent(m, 64));
  std::printf(" exponent %lu", e);
  Arguments arguments{{b, m}, {m.size() + (e == 1 && b.sign() < 0)}};
  check(arguments, [&](Variables v) {
    mpz_powm_ui(v[0], v[1], e, v[2]);
    if (e != 1) arguments.needs[0] = mpz_size(v[0]);  // for 1, GMP takes the room of mpz_mod
  });
}

void powm_modulo_zero() { mpz_powm(Integer(), natural(most_limbs), Integer(below(4)), Integer()); }

void powm_without_inverse() {
  const Integer b = product(natural(most_limbs), 3), m = product(natural(most_limbs), 3);
  mpz_powm(Integer(), b, Integer(-37), m);
}

}  // namespace

std::vector<Function> power_functions() {
  return {
      {"mpz_sqrt", 100, root, {[] { mpz_sqrt(Integer(), negative()); }}},
      {"mpz_sqrtrem", 120, root_and_remainder, {[] {
         mpz_sqrtrem(Integer(), Integer(), negative());
       }}},
      {"mpn_sqrtrem", 100, low_level_root},
      {"mpz_pow_ui", 200, pow_ui},
      {"mpz_ui_pow_ui", 160, ui_pow_ui},
      {"mpz_powm", 80, powm, {powm_modulo_zero, powm_without_inverse}},
      {"mpz_powm_ui", 80, powm_ui, {[] { mpz_powm_ui(Integer(), negative(), 37, Integer()); }}},
  };
}
