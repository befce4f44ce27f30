// The unchanged GMP program that bench/accelerator.cpp times; it links nothing of nttmul.
//
//   gmp-program          lists the cases
//   gmp-program CASE     prints the seconds that the case took, and a digest of its result
//   gmp-program A B      prints the product of two decimal files
#include <gmpxx.h>

#include <algorithm>
#include <fstream>
#include <functional>
#include <iostream>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "harness/stopwatch.hpp"

namespace {

using nttmul::bench::Stopwatch;

mpz_class random_bits(mp_bitcnt_t bits) {
  static gmp_randclass source(gmp_randinit_default);
  return source.get_z_bits(bits) | mpz_class(1) << (bits - 1);
}

/// Leaves its result in the argument, and returns the seconds that the operation took.
using Case = std::function<double(mpz_ptr)>;

/// The best time of one call among `batches` of `calls`, on operands of the given bits.
template <typename Operation>
Case timed(mp_bitcnt_t a_bits, mp_bitcnt_t b_bits, Operation operation, int batches = 1,
           int calls = 1) {
  return [=](mpz_ptr r) {
    const mpz_class a = random_bits(a_bits);
    const mpz_class b = random_bits(b_bits);
    mpz_class spare;
    double best = std::numeric_limits<double>::infinity();
    for (int batch = 0; batch < batches; ++batch) {
      const Stopwatch watch;
      for (int call = 0; call < calls; ++call) {
        operation(r, a.get_mpz_t(), b.get_mpz_t(), spare.get_mpz_t());
      }
      best = std::min(best, watch.seconds());
    }
    return best / calls;
  };
}

double to_decimal(mpz_ptr r) {
  const mpz_class a = random_bits(1 << 25);
  std::string text(1 << 24, '\0');
  const Stopwatch watch;
  mpz_get_str(text.data(), 10, a.get_mpz_t());
  const double seconds = watch.seconds();
  mpz_set_ui(r, std::hash<std::string>()(text));
  return seconds;
}

double from_decimal(mpz_ptr r) {
  constexpr mp_bitcnt_t digits = 10'100'890;  // 2^25 bits
  std::string text = random_bits(3 * digits).get_str(8);
  const Stopwatch watch;
  mpz_set_str(r, text.c_str(), 10);
  return watch.seconds();
}

std::vector<std::pair<std::string, Case>> cases() {
  const auto mul = [](auto r, auto a, auto b, auto) { mpz_mul(r, a, b); };
  const auto square = [](auto r, auto a, auto, auto) { mpz_mul(r, a, a); };
  const auto divide = [](auto r, auto a, auto b, auto q) { mpz_tdiv_qr(q, r, a, b); };
  const auto root = [](auto r, auto a, auto, auto) { mpz_sqrt(r, a); };
  const auto gcd = [](auto r, auto a, auto b, auto) { mpz_gcd(r, a, b); };
  const auto power = [](auto r, auto a, auto b, auto) { mpz_powm(r, a, a, b); };
  const auto factorial = [](auto r, auto...) { mpz_fac_ui(r, 5'000'000); };
  const auto fibonacci = [](auto r, auto...) { mpz_fib_ui(r, 100'000'000); };
  std::vector<std::pair<std::string, Case>> all{{"large/tdiv_qr", timed(1 << 26, 1 << 25, divide)},
                                                {"large/sqrt", timed(1 << 26, 1, root)},
                                                {"large/get_str", to_decimal},
                                                {"large/set_str", from_decimal},
                                                {"large/fac_ui", timed(1, 1, factorial)},
                                                {"large/fib_ui", timed(1, 1, fibonacci)},
                                                {"large/gcd", timed(1 << 24, 1 << 24, gcd)}};
  for (const int limbs : {1, 2, 3, 4, 8, 12, 16, 32, 128, 200, 400, 700, 1024}) {
    const std::string size = std::to_string(limbs);
    const mp_bitcnt_t bits = 64 * limbs;
    const int calls = 1 + 20'000 / (limbs * limbs + 10);
    all.emplace_back("small/mul/" + size, timed(bits, bits, mul, 100, calls));
    all.emplace_back("small/mul_by_6/" + size, timed(bits, 6 * 64, mul, 100, calls));
    all.emplace_back("small/sqr/" + size, timed(bits, 1, square, 100, calls));
    all.emplace_back("small/tdiv_qr/" + size, timed(2 * bits, bits, divide, 100, calls));
    all.emplace_back("small/gcd/" + size, timed(bits, bits, gcd, 20, 1 + calls / 50));
    all.emplace_back("small/powm/" + size, timed(128, bits, power, 5, 1 + calls / 100));
  }
  return all;
}

mpz_class read_decimal(const char* path) {
  std::string text;
  std::getline(std::ifstream(path), text);
  return mpz_class(text, 10);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 3) {
    std::cout << mpz_class(read_decimal(argv[1]) * read_decimal(argv[2])).get_str() << '\n';
    return 0;
  }
  for (const auto& [name, run] : cases()) {
    if (argc == 1) {
      std::cout << name << '\n';
    } else if (name == argv[1]) {
      mpz_class result;
      std::cout << run(result.get_mpz_t()) << ' '
                << mpz_fdiv_ui(result.get_mpz_t(), 0xffffffffffffffc5) << '\n';
    }
  }
}
