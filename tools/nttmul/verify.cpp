#include "verify.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <string>

namespace nttmul::command {
namespace {

__extension__ using Wide = unsigned __int128;

std::uint64_t random_prime() {
  std::random_device source;
  std::uniform_int_distribution<std::uint64_t> candidates(1ULL << 62, (1ULL << 63) - 1);
  mpz_class candidate;
  do {
    candidate = candidates(source) | 1;
  } while (mpz_probab_prime_p(candidate.get_mpz_t(), 25) == 0);
  return candidate.get_ui();
}

template <typename Holds>
void verify(const std::string& what, Holds holds_modulo) {
  static const std::array primes{random_prime(), random_prime()};
  for (const std::uint64_t prime : primes) {
    if (!holds_modulo(prime)) {
      throw std::runtime_error("verification failed: " + what + " is wrong modulo " +
                               std::to_string(prime));
    }
  }
}

std::uint64_t residue_of(const mpz_class& x, std::uint64_t prime) {
  return mpz_fdiv_ui(x.get_mpz_t(), prime);
}

/// That total = ab + c.
void verify_sum(const std::string& what, const mpz_class& total, const mpz_class& a,
                const mpz_class& b, const mpz_class& c) {
  verify(what, [&](std::uint64_t prime) {
    const Wide sum = Wide{residue_of(a, prime)} * residue_of(b, prime) + residue_of(c, prime);
    return sum % prime == residue_of(total, prime);
  });
}

void verify_range(const std::string& what, bool within) {
  if (!within) {
    throw std::runtime_error("verification failed: " + what + " leaves a remainder out of range");
  }
}

}  // namespace

void verify_product(const mpz_class& product, const mpz_class& a, const mpz_class& b) {
  verify_sum("the product", product, a, b, 0);
}

void verify_division(const mpz_class& q, const mpz_class& r, const mpz_class& n,
                     const mpz_class& d) {
  verify_sum("a division", n, q, d, r);
  verify_range("a division",
               mpz_cmpabs(r.get_mpz_t(), d.get_mpz_t()) < 0 && (r == 0 || sgn(r) == sgn(n)));
}

void verify_root(const mpz_class& s, const mpz_class& r, const mpz_class& a) {
  verify_sum("a square root", a, s, s, r);
  verify_range("a square root", r >= 0 && r <= 2 * s);
}

void verify_power(const mpz_class& power, const mpz_class& base, const mpz_class& exponent) {
  verify("a power", [&](std::uint64_t prime) {
    mpz_class residue = residue_of(base, prime);
    mpz_powm(residue.get_mpz_t(), residue.get_mpz_t(), exponent.get_mpz_t(),
             mpz_class(prime).get_mpz_t());
    return residue == residue_of(power, prime);
  });
}

void verify_factorial(const mpz_class& factorial, unsigned long n) {
  verify("a factorial", [&](std::uint64_t prime) {
    std::uint64_t residue = 1;
    for (unsigned long k = 2; k <= n; ++k) {
      residue = static_cast<std::uint64_t>(Wide{residue} * k % prime);
    }
    return residue == residue_of(factorial, prime);
  });
}

void verify_decimal(std::string_view digits, const mpz_class& value) {
  constexpr std::size_t word_digits = 19;
  verify("a decimal conversion", [&](std::uint64_t prime) {
    std::uint64_t residue = 0;
    for (std::size_t at = 0; at < digits.size(); at += word_digits) {
      std::uint64_t word = 0;
      std::uint64_t scale = 1;
      for (const char digit : digits.substr(at, word_digits)) {
        word = 10 * word + (digit - '0');
        scale *= 10;
      }
      residue = static_cast<std::uint64_t>((Wide{residue} * scale + word) % prime);
    }
    return residue == mpz_tdiv_ui(value.get_mpz_t(), prime);
  });
}

}  // namespace nttmul::command
