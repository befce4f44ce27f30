// Residues -> the coefficients of a polynomial product modulo any m up to 2^64.
#pragma once

#include "kernel/garner.hpp"

namespace nttmul::detail {

/// The sum of digit[t] * radix[t], modulo 2 <= m <= 2^62 or 2^64. The estimated quotient errs by
/// less than 5/4 below and 1 above, so one less than it leaves from 0 to 3m.
template <Lanes L, int Primes>
NTTMUL_INLINE void reduce_in_lanes(Word* out, const MixedRadix<L, Primes>& mixed, std::size_t i,
                                   const CoefficientModulus& modulus) {
  auto sum = L::to_ints(mixed.digit(0, i));
  auto ratio = L::halves(mixed.digit(0, i), modulus.quotient[0]);
  NTTMUL_UNROLL for (int t = 1; t < Primes; ++t) {
    sum = sum + L::to_ints(mixed.digit(t, i)) * L::repeat(modulus.radix[t]);
    L::add_halves(ratio, mixed.digit(t, i), modulus.quotient[t]);
  }
  const auto quotient = L::column(ratio, ratio, L::scale(0)) - L::repeat(L::column_bias + 1);
  sum = sum - quotient * L::repeat(modulus.m);
  sum = L::min(sum, sum - L::repeat(modulus.m));
  L::store_ints(out, L::min(sum, sum - L::repeat(modulus.m)));
}

/// The same for any m but 2^64, in 128 bits.
template <Lanes L, int Primes>
NTTMUL_INLINE void reduce_one_by_one(Word* out, const MixedRadix<L, Primes>& mixed, std::size_t i,
                                     const CoefficientModulus& modulus) {
  Word digits[Primes][L::width];
  for (int t = 0; t < Primes; ++t) L::store_ints(digits[t], L::to_ints(mixed.digit(t, i)));
  for (int lane = 0; lane < L::width; ++lane) {
    DoubleWord sum = 0;
    for (int t = 0; t < Primes; ++t) sum += DoubleWord{digits[t][lane]} * modulus.radix[t];
    out[lane] = static_cast<Word>(sum % modulus.m);
  }
}

template <Lanes L, int Primes>
NTTMUL_KERNEL void to_coefficients(Word* __restrict out, Residues residues, const Garner& garner,
                                   const CoefficientModulus& modulus) {
  const bool reduced = modulus.m == garner.moduli[0]->p && Primes == 1;
  for_each_batch<L, Primes>(residues, garner,
                            [&](const auto& mixed, std::size_t words) NTTMUL_INLINE_LAMBDA {
                              for (std::size_t i = 0; i < words; i += L::width, out += L::width) {
                                if (reduced) {
                                  L::store_ints(out, L::to_ints(mixed.digit(0, i)));
                                } else if (modulus.m != 1 && modulus.m <= Word{1} << 62) {
                                  reduce_in_lanes(out, mixed, i, modulus);
                                } else {
                                  reduce_one_by_one(out, mixed, i, modulus);
                                }
                              }
                            });
}

template <Lanes L>
void to_coefficients(Word* out, Residues residues, const Garner& garner,
                     const CoefficientModulus& modulus) {
  constexpr std::array by_primes{to_coefficients<L, 1>, to_coefficients<L, 2>,
                                 to_coefficients<L, 3>, to_coefficients<L, 4>};
  by_primes[garner.primes - 1](out, residues, garner, modulus);
}

}  // namespace nttmul::detail
