#include "operands.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

/// SplitMix64.
uint64_t random_word() {
  uint64_t x = random_state += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

long log_uniform(long most) { return std::pow(most + 2, below(4096) / 4096.0) - 1; }

long random_size(long most) {
  return one_in(2) ? log_uniform(most) : one_in(2) ? below(most + 1) : most;
}

Integer natural(long limbs) {
  Integer x;
  if (limbs == 0) return x;
  mp_limb_t* p = mpz_limbs_write(x, limbs);
  std::generate_n(p, limbs, random_word);
  const long kind = below(10);
  if (kind < 2) {
    for (long i = 0, run; i < limbs; i += run + 1) {
      run = log_uniform(limbs - i);
      std::fill_n(p + i, run, -below(2));
    }
  }
  if (kind == 2) std::fill_n(p, limbs, GMP_NUMB_MAX);
  if (kind == 3) std::fill_n(p, limbs, 0);
  if (kind == 4) std::fill_n(p, below(limbs), 0);
  p[limbs - 1] |= mp_limb_t{1} << 63;
  p[limbs - 1] >>= one_of({0, 0, 1, 63, below(64), below(64)});
  mpz_limbs_finish(x, limbs);
  return x;
}

Integer with_random_sign(Integer x) {
  if (one_in(2)) mpz_neg(x, x);
  return x;
}

Integer plus(Integer a, const Integer& b) { return mpz_add(a, a, b), a; }

/// Karatsuba's method over mpn_sec_mul, which is always the schoolbook product.
Integer product(const Integer& a, const Integer& b) {
  if (a.size() < b.size()) return product(b, a);
  Integer r;
  if (b.size() == 0) return r;
  if (b.size() < 128) {
    const long size = a.size() + b.size();
    std::vector<mp_limb_t> scratch(mpn_sec_mul_itch(a.size(), b.size()));
    mpn_sec_mul(mpz_limbs_write(r, size), a.limbs(), a.size(), b.limbs(), b.size(), scratch.data());
    mpz_limbs_finish(r, a.sign() * b.sign() * size);
    return r;
  }
  const long half = 64 * (a.size() / 2);
  Integer a0, a1, b0, b1;
  mpz_tdiv_r_2exp(a0, a, half), mpz_tdiv_q_2exp(a1, a, half);
  mpz_tdiv_r_2exp(b0, b, half), mpz_tdiv_q_2exp(b1, b, half);
  const Integer low = product(a0, b0), high = product(a1, b1);
  mpz_mul_2exp(r, high, half);
  mpz_add(r, r, product(plus(a0, a1), plus(b0, b1)));
  mpz_sub(r, r, plus(low, high));
  mpz_mul_2exp(r, r, half);
  return plus(r, low);
}
