// Products, factorials and Fibonacci numbers.
#include <algorithm>
#include <cmath>

#include "call.hpp"

namespace {

/// Sometimes a or -a, so that two variables may be views of the same limbs.
Integer cofactor(const Integer& a) {
  return one_in(6) ? with_random_sign(a) : integer(random_size());
}

void mul() {
  const Integer a = integer(random_size()), other = cofactor(a);
  const Integer& b = one_in(5) ? a : other;
  const long need = a.sign() * b.sign() == 0 ? 0 : a.size() + b.size();
  check({{a, b}, {need}}, [](Variables v) { mpz_mul(v[0], v[1], v[2]); });
}

template <auto accumulate>
void accumulation() {
  const Integer a = integer(random_size()), other = cofactor(a);
  const Integer& b = one_in(5) ? a : other;
  Integer start = integer(one_in(8) ? 0 : random_size(2 * most_limbs + 2));
  if (one_in(4)) {  // all or most of the product may cancel
    const Integer rest = integer(one_in(2) ? 0 : log_uniform(most_limbs));
    start = with_random_sign(plus(product(a, b), rest));
  }
  const Integer& sum = one_in(3) ? (one_in(2) ? a : b) : start;
  const long need = a.sign() * b.sign() == 0 ? 0 : std::max(sum.size(), a.size() + b.size()) + 1;
  check({.operands = {sum, a, b}, .needs = {need}, .accumulates = true},
        [](Variables v) { accumulate(v[0], v[2], v[3]); });
}

void fac_ui() {
  const long bits = 64 * random_size();
  const long n = bits / std::log2(bits / 32.0 + 4) + below(30);
  const long size = (std::lgamma(n + 1) / std::log(2) + 0.01) / 64 + 1;
  std::printf(" %ld", n);
  check({.needs = {size + 1}}, [&](Variables v) { mpz_fac_ui(v[0], n); });
}

void fib_ui() {
  long n = 92 * random_size();  // a limb holds 92 steps of the sequence
  n += one_in(2) ? below(4) : below(92);
  std::printf(" %ld", n);
  check({.needs = {n <= 93 ? 1 : 2 * (n / 64 * 23 / 64 + 5)}},
        [&](Variables v) { mpz_fib_ui(v[0], n); });
}

}  // namespace

std::vector<Function> product_functions() {
  return {
      {"mpz_mul", 240, mul},
      {"mpz_addmul", 200, accumulation<mpz_addmul>},
      {"mpz_submul", 200, accumulation<mpz_submul>},
      {"mpz_fac_ui", 80, fac_ui},
      {"mpz_fib_ui", 120, fib_ui},
  };
}
