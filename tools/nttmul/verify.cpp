#include "verify.hpp"

#include <algorithm>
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

}  // namespace

void verify_product(const mpz_class& product, const mpz_class& a, const mpz_class& b) {
  verify("the product", [&](std::uint64_t prime) {
    const auto residue = [=](const mpz_class& x) { return mpz_fdiv_ui(x.get_mpz_t(), prime); };
    return Wide{residue(a)} * residue(b) % prime == residue(product);
  });
}

void verify_decimal(std::span<const unsigned char> digits, const mpz_class& value) {
  constexpr std::size_t word_digits = 19;
  verify("a decimal conversion", [&](std::uint64_t prime) {
    std::uint64_t residue = 0;
    for (std::size_t at = 0; at < digits.size(); at += word_digits) {
      std::uint64_t word = 0;
      std::uint64_t scale = 1;
      for (const unsigned digit : digits.subspan(at, std::min(word_digits, digits.size() - at))) {
        word = 10 * word + digit % 16;
        scale *= 10;
      }
      residue = static_cast<std::uint64_t>((Wide{residue} * scale + word) % prime);
    }
    return residue == mpz_tdiv_ui(value.get_mpz_t(), prime);
  });
}

}  // namespace nttmul::command
