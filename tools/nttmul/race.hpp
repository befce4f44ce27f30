// Random operands for `compare`, and the timing of two calls on them.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <random>

#include "trials.hpp"

namespace nttmul::command {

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

inline mpz_ptr z(mpz_class& value) { return value.get_mpz_t(); }
inline mpz_srcptr z(const mpz_class& value) { return value.get_mpz_t(); }

struct Random : gmp_randclass {
  Random() : gmp_randclass(gmp_randinit_default) { seed(std::random_device()()); }
};

inline mpz_class operand(mp_bitcnt_t bits) {
  static Random random;
  mpz_class value = random.get_z_bits(bits);
  mpz_setbit(z(value), bits - 1);
  return value;
}

inline mpz_class odd_operand(mp_bitcnt_t bits) { return operand(bits) | 1; }

inline std::size_t limbs_in(mp_bitcnt_t bits) { return (bits + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS; }

}  // namespace nttmul::command
