// Pi by the Chudnovskys' series and binary splitting:
//   pi = 426880 sqrt(10005) / sum over k >= 0 of a(k) p(1)...p(k) / (q(1)...q(k)),
// where a(k) = 13591409 + 545140134 k, p(k) = -(6k-5)(2k-1)(6k-1) and q(k) = k^3 640320^3 / 24.
//
// The operations on large numbers are a parameter, so that another library can run the same steps.
#pragma once

#include <nttmul/arithmetic.hpp>
#include <string>

namespace pi {

struct Nttmul {
  using Z = mpz_class;
  static Z mul(const Z& a, const Z& b) { return nttmul::fft_mul(a, b); }
  static Z sum_of_products(const Z& a, const Z& b, const Z& c, const Z& d) {
    return nttmul::sum_of_products({{a, b}, {c, d}});
  }
  static Z quotient(const Z& n, const Z& d) { return nttmul::tdiv_q(n, d); }
  static Z sqrt(const Z& a) { return nttmul::sqrt(a); }
  static Z power(const Z& a, unsigned long e) { return nttmul::pow_ui(a, e); }
  static std::string decimal(const Z& a) { return nttmul::get_str(a); }
};

/// For the terms from `first` to before `last`: p / q is the product of their ratios, and t / q
/// their sum, relative to the term before them.
struct Terms {
  mpz_class p, q, t;
};

/// One term at a time, in place. Each factor fits a word for k < 7 * 10^8.
inline Terms sum_few(unsigned long first, unsigned long last) {
  constexpr unsigned long cube = 640320UL * 640320 * 640320 / 24;
  Terms terms{1, 1, 0};
  auto& [p, q, t] = terms;
  for (unsigned long k = first; k < last; ++k) {
    p *= (6 * k - 5) * (6 * k - 1);
    p *= 1 - 2 * static_cast<long>(k);
    for (const unsigned long factor : {k * k, k, cube}) {
      q *= factor;
      t *= factor;
    }
    mpz_addmul_ui(t.get_mpz_t(), p.get_mpz_t(), 13591409 + 545140134 * k);
  }
  return terms;
}

/// Only the terms that come later need p.
template <class Arithmetic>
Terms sum(unsigned long first, unsigned long last, bool with_p) {
  if (last - first <= 16) {
    return sum_few(first, last);
  }
  const unsigned long middle = (first + last) / 2;
  const Terms left = sum<Arithmetic>(first, middle, true);
  const Terms right = sum<Arithmetic>(middle, last, with_p);
  return {with_p ? Arithmetic::mul(left.p, right.p) : mpz_class(), Arithmetic::mul(left.q, right.q),
          Arithmetic::sum_of_products(left.t, right.q, left.p, right.t)};
}

/// Pi times 10^digits, to within a few units.
template <class Arithmetic>
mpz_class scaled(unsigned long digits) {
  auto [p, q, t] = sum<Arithmetic>(1, digits / 14 + 2, false);  // a term gives over 14 digits
  t += 13591409 * q;

  // Only q / t matters, and both have about twice the bits that it needs.
  const unsigned long needed = digits * 10 / 3 + 64;
  if (const unsigned long bits = mpz_sizeinbase(q.get_mpz_t(), 2); bits > needed) {
    q >>= bits - needed;
    t >>= bits - needed;
  }
  const mpz_class root = Arithmetic::sqrt(10005 * Arithmetic::power(10, 2 * digits));
  return Arithmetic::quotient(Arithmetic::mul(426880 * root, q), t);
}

/// "3." and that many decimals, of which there may be up to 9 * 10^9.
template <class Arithmetic = Nttmul>
std::string digits(unsigned long count) {
  constexpr unsigned long guard_digits = 30;
  std::string text = Arithmetic::decimal(scaled<Arithmetic>(count + guard_digits));
  text.resize(1 + count);
  text.insert(1, 1, '.');
  return text;
}

}  // namespace pi
