#include "trials.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nttmul/arithmetic.hpp>
#include <string>
#include <vector>

#include "race.hpp"

namespace nttmul::command {
namespace {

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

/// The signs are such that the quotient is rounded away from zero.
template <bool Down>
Comparison rounded_division(mp_bitcnt_t bits) {
  const mpz_class n = operand(2 * bits) * (Down ? -1 : 1);
  const mpz_class d = operand(bits);
  return race(
      Pair(), [&](Pair& r) { Down ? fdiv_qr(r[0], r[1], n, d) : cdiv_qr(r[0], r[1], n, d); },
      [&](Pair& r) { (Down ? mpz_fdiv_qr : mpz_cdiv_qr)(z(r[0]), z(r[1]), z(n), z(d)); });
}

Comparison modulo(mp_bitcnt_t bits) {
  const mpz_class n = -operand(2 * bits);
  const mpz_class d = operand(bits);
  return race(
      mpz_class(), [&](mpz_class& r) { mod(r, n, d); },
      [&](mpz_class& r) { mpz_mod(z(r), z(n), z(d)); });
}

Comparison exact_division(mp_bitcnt_t bits) {
  const mpz_class d = operand(bits);
  const mpz_class n = mul(d, operand(bits));
  return race(
      mpz_class(), [&](mpz_class& r) { divexact(r, n, d); },
      [&](mpz_class& r) { mpz_divexact(z(r), z(n), z(d)); });
}

/// A call takes several pairs in turn, or the CPU would learn the branches of
/// a short one.
template <typename Ours, typename Gmp>
Comparison race_on_pairs(mp_bitcnt_t bits, Ours ours, Gmp gmp, bool coprime = false) {
  std::vector<Pair> pairs(1024 / limbs_in(bits) + 1);
  for (auto& [a, b] : pairs) {
    a = operand(bits);
    b = odd_operand(bits);
    while (coprime && nttmul::gcd(a, b) != 1) {
      ++a;
    }
  }
  const auto each = [&](auto call) {
    return [&, call](std::vector<std::array<mpz_class, 3>>& results) {
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        call(results[i], pairs[i][0], pairs[i][1]);
      }
    };
  };
  const auto count = static_cast<double>(pairs.size());
  const Comparison all =
      race(std::vector<std::array<mpz_class, 3>>(pairs.size()), each(ours), each(gmp));
  return {all.gmp / count, all.ours / count, all.equal};
}

Comparison common_divisor(mp_bitcnt_t bits) {
  return race_on_pairs(
      bits, [](auto& r, const auto& a, const auto& b) { gcd(r[0], a, b); },
      [](auto& r, const auto& a, const auto& b) { mpz_gcd(z(r[0]), z(a), z(b)); });
}

Comparison cofactors(mp_bitcnt_t bits) {
  return race_on_pairs(
      bits, [](auto& r, const auto& a, const auto& b) { gcdext(r[0], r[1], r[2], a, b); },
      [](auto& r, const auto& a, const auto& b) {
        mpz_gcdext(z(r[0]), z(r[1]), z(r[2]), z(a), z(b));
      });
}

Comparison inverse(mp_bitcnt_t bits) {
  return race_on_pairs(
      bits, [](auto& r, const auto& a, const auto& b) { invert(r[0], a, b); },
      [](auto& r, const auto& a, const auto& b) { mpz_invert(z(r[0]), z(a), z(b)); }, true);
}

Comparison common_multiple(mp_bitcnt_t bits) {
  return race_on_pairs(
      bits, [](auto& r, const auto& a, const auto& b) { lcm(r[0], a, b); },
      [](auto& r, const auto& a, const auto& b) { mpz_lcm(z(r[0]), z(a), z(b)); });
}

Comparison cube_root(mp_bitcnt_t bits) {
  const mpz_class a = operand(3 * bits);
  return race(
      Pair(), [&](Pair& r) { rootrem(r[0], r[1], a, 3); },
      [&](Pair& r) { mpz_rootrem(z(r[0]), z(r[1]), z(a), 3); });
}

Comparison factorial_of_size(mp_bitcnt_t bits) {
  // n! has about n (log n - 1.44) bits.
  auto index = static_cast<double>(bits);
  for (int step = 0; step < 20; ++step) {
    index = static_cast<double>(bits) / std::max(1.0, std::log2(index) - 1.44);
  }
  const auto n = static_cast<unsigned long>(index);
  return race(
      mpz_class(), [&](mpz_class& r) { fac_ui(r, n); }, [&](mpz_class& r) { mpz_fac_ui(z(r), n); });
}

Comparison fibonacci_of_size(mp_bitcnt_t bits) {
  const unsigned long n = bits * 144 / 100;
  return race(
      mpz_class(), [&](mpz_class& r) { fib_ui(r, n); }, [&](mpz_class& r) { mpz_fib_ui(z(r), n); });
}

Comparison primorial_of_size(mp_bitcnt_t bits) {
  const unsigned long n = bits * 693 / 1000;
  return race(
      mpz_class(), [&](mpz_class& r) { primorial_ui(r, n); },
      [&](mpz_class& r) { mpz_primorial_ui(z(r), n); });
}

Comparison binomial_of_size(mp_bitcnt_t bits) {
  return race(
      mpz_class(), [&](mpz_class& r) { bin_uiui(r, bits, bits / 2); },
      [&](mpz_class& r) { mpz_bin_uiui(z(r), bits, bits / 2); });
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

constexpr std::array<Trial, 23> all{{
    {"mul", "two random numbers of", 100'000'000, multiplication},
    {"div", "a dividend twice as long as a divisor of", 100'000'000, division},
    {"prepared-div", "a dividend twice as long as a prepared divisor of", 100'000'000,
     prepared_division},
    {"floor-div", "a negative dividend twice as long as a divisor of", 100'000'000,
     rounded_division<true>},
    {"ceil-div", "a dividend twice as long as a divisor of", 100'000'000, rounded_division<false>},
    {"mod", "a negative dividend twice as long as a modulus of", 100'000'000, modulo},
    {"exact-div", "a multiple twice as long as a divisor of", 100'000'000, exact_division},
    {"gcd", "two random numbers of", 10'000'000, common_divisor},
    {"gcdext", "two random numbers of", 10'000'000, cofactors},
    {"invert", "a number and an odd modulus of", 10'000'000, inverse},
    {"lcm", "two random numbers of", 10'000'000, common_multiple},
    {"sqrt", "a random number whose root has", 100'000'000, root},
    {"cube-root", "a random number whose root has", 10'000'000, cube_root},
    {"factorial", "an index whose factorial has about", 100'000'000, factorial_of_size},
    {"fibonacci", "an index whose Fibonacci number has about", 100'000'000, fibonacci_of_size},
    {"primorial", "an index whose primorial has about", 100'000'000, primorial_of_size},
    {"binomial", "a central binomial coefficient of about", 100'000'000, binomial_of_size},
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
