// Residues modulo several primes -> the digits of their number in the mixed radix of those primes.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// The digits of a batch of coefficients. Coefficient i is the sum over t of digit(t, i) times
/// the product of the primes before t, with each digit in [0, prime t).
template <Lanes L, int Primes>
class MixedRadix {
 public:
  static constexpr std::size_t capacity = crt_batch_blocks * block_words;

  /// From plain residues with |.| <= 8. One prime at a time, so that the chain from each digit to
  /// the next is never waited for.
  NTTMUL_INLINE void solve(const Word* residues, std::size_t prime_stride, std::size_t words,
                           const Garner& garner) {
    unroll<Primes>([&](auto t) NTTMUL_INLINE_LAMBDA {
      this->template solve_digit<t>(residues + t * prime_stride, words, garner);
    });
  }

  NTTMUL_INLINE typename L::Vec digit(int t, std::size_t i) const {
    return L::load(&digits_[t][i]);
  }

 private:
  template <int T>
  NTTMUL_INLINE void solve_digit(const Word* residues, std::size_t words, const Garner& garner) {
    const L field(*garner.moduli[T]);
    typename L::Factor weights[T + 1] = {broadcast<L>(garner.residue_weights[T])};
    NTTMUL_UNROLL for (int j = 0; j < T; ++j) weights[j + 1] = broadcast<L>(garner.weights[T][j]);
    NTTMUL_NO_UNROLL for (std::size_t i = 0; i < words; i += L::width) {
      typename L::Vec terms[T + 1] = {field.lift(L::load(residues + i))};
      NTTMUL_UNROLL for (int j = 0; j < T; ++j) terms[j + 1] = digit(j, i);
      L::store(&digits_[T][i], field.template dot<T + 1>(terms, weights));
    }
  }

  alignas(block_bytes) Word digits_[Primes][capacity];
};

/// Calls emit(digits, i) for each block of residues, whose coefficients start at digit index i.
template <Lanes L, int Primes, class Emit>
NTTMUL_INLINE void for_each_block(Residues residues, const Garner& garner, const Emit& emit) {
  MixedRadix<L, Primes> digits;
  const std::size_t words = residues.blocks * block_words;
  for (std::size_t done = 0; done < words; done += digits.capacity) {
    const Word* batch = residues.first + done;
    const std::size_t batch_words = std::min(digits.capacity, words - done);
    digits.solve(batch, residues.prime_stride, batch_words, garner);
    NTTMUL_NO_UNROLL for (std::size_t i = 0; i < batch_words; i += block_words) {
      NTTMUL_UNROLL for (int t = 0; t < Primes; ++t) {
        L::prefetch(batch + t * residues.prime_stride + i, residues.ahead * sizeof(Word));
      }
      emit(digits, i);
    }
  }
}

}  // namespace nttmul::detail
