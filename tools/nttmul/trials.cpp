#include "trials.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <nttmul/arithmetic.hpp>
#include <random>
#include <string>
#include <vector>

namespace nttmul::command {
namespace {

/// Seconds a call: the best of at least two batches, each long enough for the clock.
template <typename Call>
double best_time(Call call) {
  constexpr double least_batch = 1e-3;
  constexpr double least_total = 0.05;
  double best = 0;
  double total = 0;
  for (unsigned batches = 0, calls = 1; batches < 2 || total < least_total; ++batches) {
    const auto start = std::chrono::steady_clock::now();
    for (unsigned i = 0; i < calls; ++i) {
      call();
    }
    const double taken =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = batches == 0 ? taken : std::min(best, taken / calls);
    total += taken;
    calls *= taken < least_batch ? 2 : 1;
  }
  return best;
}

/// Each call writes to a result of its own, which starts as `blank`.
template <typename Result, typename Ours, typename Gmp>
Comparison race(const Result& blank, Ours ours, Gmp gmp) {
  Result result = blank;
  Result expected = blank;
  const double our_time = best_time([&] { ours(result); });
  const double gmp_time = best_time([&] { gmp(expected); });
  return {gmp_time, our_time, result == expected};
}

using Pair = std::array<mpz_class, 2>;

mpz_ptr z(mpz_class& value) { return value.get_mpz_t(); }
mpz_srcptr z(const mpz_class& value) { return value.get_mpz_t(); }

struct Random : gmp_randclass {
  Random() : gmp_randclass(gmp_randinit_default) { seed(std::random_device()()); }
};

mpz_class operand(mp_bitcnt_t bits) {
  static Random random;
  mpz_class value = random.get_z_bits(bits);
  mpz_setbit(z(value), bits - 1);
  return value;
}

mpz_class odd_operand(mp_bitcnt_t bits) { return operand(bits) | 1; }

std::size_t limbs_in(mp_bitcnt_t bits) { return (bits + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS; }

Comparison multiplication(mp_bitcnt_t bits) {
  const mpz_class a = operand(bits);
  const mpz_class b = operand(bits);
  return race(
      mpz_class(), [&](mpz_class& r) { fft_mul(z(r), z(a), z(b)); },
      [&](mpz_class& r) { mpz_mul(z(r), z(a), z(b)); });
}

Comparison division(mp_bitcnt_t bits) {
  const mpz_class n = operand(2 * bits);
  const mpz_class d = operand(bits);
  return race(
      Pair(), [&](Pair& r) { tdiv_qr(z(r[0]), z(r[1]), z(n), z(d)); },
      [&](Pair& r) { mpz_tdiv_qr(z(r[0]), z(r[1]), z(n), z(d)); });
}

Comparison prepared_division(mp_bitcnt_t bits) {
  const mpz_class n = operand(2 * bits);
  const mpz_class d = operand(bits);
  const Divisor divisor(d);
  return race(
      Pair(), [&](Pair& r) { divisor.tdiv_qr(z(r[0]), z(r[1]), z(n)); },
      [&](Pair& r) { mpz_tdiv_qr(z(r[0]), z(r[1]), z(n), z(d)); });
}

Comparison root(mp_bitcnt_t bits) {
  const mpz_class a = operand(2 * bits);
  return race(
      Pair(), [&](Pair& r) { sqrtrem(z(r[0]), z(r[1]), z(a)); },
      [&](Pair& r) { mpz_sqrtrem(z(r[0]), z(r[1]), z(a)); });
}

Comparison power(mp_bitcnt_t bits) {
  const mpz_class a = odd_operand(GMP_NUMB_BITS);
  const unsigned long exponent = limbs_in(bits);
  return race(
      mpz_class(), [&](mpz_class& r) { pow_ui(z(r), z(a), exponent); },
      [&](mpz_class& r) { mpz_pow_ui(z(r), z(a), exponent); });
}

Comparison modular_power(mp_bitcnt_t bits) {
  const mpz_class a = operand(bits);
  const mpz_class exponent = operand(GMP_NUMB_BITS);
  const mpz_class modulus = odd_operand(bits);
  return race(
      mpz_class(), [&](mpz_class& r) { powm(z(r), z(a), z(exponent), z(modulus)); },
      [&](mpz_class& r) { mpz_powm(z(r), z(a), z(exponent), z(modulus)); });
}

Comparison to_decimal(mp_bitcnt_t bits) {
  const mpz_class a = operand(bits);
  return race(
      std::string(mpz_sizeinbase(z(a), 10) + 2, '\0'),
      [&](std::string& text) { get_str(text.data(), text.size(), 10, z(a)); },
      [&](std::string& text) { mpz_get_str(text.data(), 10, z(a)); });
}

Comparison from_decimal(mp_bitcnt_t bits) {
  const std::string text = get_str(operand(bits));
  return race(
      mpz_class(), [&](mpz_class& r) { set_str(z(r), text); },
      [&](mpz_class& r) { mpz_set_str(z(r), text.c_str(), 10); });
}

/// GMP has no product of many integers, so this is what its users write.
mpz_class gmp_product(std::span<const mpz_class> factors) {
  constexpr std::size_t leaf = 16;
  if (factors.size() > leaf) {
    const std::size_t half = factors.size() / 2;
    return gmp_product(factors.first(half)) * gmp_product(factors.subspan(half));
  }
  mpz_class result = 1;
  for (const mpz_class& factor : factors) {
    result *= factor;
  }
  return result;
}

Comparison long_product(mp_bitcnt_t bits) {
  std::vector<mpz_class> factors(limbs_in(bits));
  std::ranges::generate(factors, [] { return operand(GMP_NUMB_BITS); });
  return race(
      mpz_class(), [&](mpz_class& r) { r = product(factors); },
      [&](mpz_class& r) { r = gmp_product(factors); });
}

Comparison sum(mp_bitcnt_t bits) {
  const Pair a{operand(bits), operand(bits)};
  const Pair b{operand(bits), operand(bits)};
  const std::array terms{Summand(a[0], b[0]), Summand(a[1], b[1])};
  return race(
      mpz_class(), [&](mpz_class& r) { sum_of_products(z(r), terms); },
      [&](mpz_class& r) {
        mpz_mul(z(r), z(a[0]), z(b[0]));
        mpz_addmul(z(r), z(a[1]), z(b[1]));
      });
}

constexpr std::array<Trial, 10> all{{
    {"mul", "two random numbers of", 100'000'000, multiplication},
    {"div", "a dividend twice as long as a divisor of", 100'000'000, division},
    {"prepared-div", "a dividend twice as long as a prepared divisor of", 100'000'000,
     prepared_division},
    {"sqrt", "a random number whose root has", 100'000'000, root},
    {"pow", "an odd 64-bit number whose power has about", 100'000'000, power},
    {"powmod", "a 64-bit exponent, and a base and an odd modulus of", 1'000'000, modular_power},
    {"to-decimal", "a random number of", 10'000'000, to_decimal},
    {"from-decimal", "the digits of a random number of", 10'000'000, from_decimal},
    {"product", "64-bit factors whose product has about", 10'000'000, long_product},
    {"sum", "a*b + c*d, for four random numbers of", 100'000'000, sum},
}};

}  // namespace

std::span<const Trial> trials() { return all; }

}  // namespace nttmul::command
