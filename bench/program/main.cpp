// The program that bench/accelerator.cpp times. As gmp-program it links nothing of nttmul.
//
//   gmp-program               lists the operations
//   gmp-program NAME LIMBS    prints the least seconds for one call, and a digest of the results
//   gmp-program mul @A @B     prints the product of two decimal files
#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <limits>

#include "harness/stopwatch.hpp"
#include "operations.hpp"

namespace nttmul::bench {

Operands::Operands(mp_size_t limbs)
    : n(limbs), power_index(40 * n), factorial_index(20), text(20 * n + 2, '\0') {
  gmp_randclass source(gmp_randinit_default);
  const auto draw = [&](mpz_ptr x, mp_bitcnt_t bits) {
    mpz_init_set(x,
                 mpz_class(source.get_z_bits(bits) | mpz_class(1) << (bits - 1) | 1).get_mpz_t());
  };
  draw(a, 128 * n);
  draw(b, 64 * n);
  draw(c, 64 * n);
  draw(e, n < 1 << 13 ? 128 : 5);
  mpz_inits(minus_a, multiple, short_multiple, nullptr);
  mpz_tdiv_q_2exp(short_multiple, c, 63 * n);
  mpz_mul(short_multiple, short_multiple, a);
  mpz_neg(minus_a, a);
  mpz_mul(multiple, b, c);
  while (std::lgamma(factorial_index + 1) < 44.0 * static_cast<double>(n)) {
    factorial_index += factorial_index / 16;
  }
  decimal = mpz_class(source.get_z_bits(57 * n) | mpz_class(1) << (57 * n - 1)).get_str(8);
  for (const char digit : decimal) digits.push_back(digit - '0');
  for (mpz_ptr result : {q, r}) {
    mpz_init(result);
    mpn_zero(mpz_limbs_write(result, 3 * n + 8), 3 * n + 8);
  }
}

namespace {

/// The least time for one call, in batches of 20 us or more, over 3 batches and 10 ms or more.
double seconds_for(const Operation& operation, Operands& x) {
  double best = std::numeric_limits<double>::infinity();
  const Stopwatch all;
  for (int calls = 1, batches = 0; batches < 3 || all.seconds() < 10e-3;) {
    const Stopwatch watch;
    for (int call = 0; call < calls; ++call) operation.run(x);
    const double seconds = watch.seconds();
    if (seconds < 20e-6) {
      calls *= 2;
    } else {
      best = std::min(best, seconds / calls);
      ++batches;
    }
  }
  return best;
}

/// Of the text, if there is one, as characters or as values. Otherwise of the low limbs of each
/// result, which every operation defines.
mp_limb_t digest(const Operands& x) {
  mp_limb_t sum = 0;
  for (const char c : x.text) sum = 31 * sum + c % 16;
  if (sum != 0) return sum;
  for (mp_size_t i = 0; i < std::max<mp_size_t>(1, x.n - x.n / 8); ++i) {
    sum = 31 * (31 * sum + x.q->_mp_d[i]) + x.r->_mp_d[i];
  }
  return sum;
}

mpz_class read_decimal(const char* path) {
  std::string text;
  std::getline(std::ifstream(path), text);
  return mpz_class(text, 10);
}

}  // namespace
}  // namespace nttmul::bench

int main(int argc, char** argv) {
  using namespace nttmul::bench;
  if (argc == 4) {
    std::cout << mpz_class(read_decimal(argv[2] + 1) * read_decimal(argv[3] + 1)).get_str() << '\n';
    return 0;
  }
  for (const Operation& operation : operations()) {
    if (argc != 3) {
      std::cout << operation.name << '\n';
    } else if (std::string(argv[1]) == operation.name) {
      static Operands x(std::stol(argv[2]));
      std::cout << seconds_for(operation, x) << ' ' << digest(x) << '\n';
    }
  }
}
