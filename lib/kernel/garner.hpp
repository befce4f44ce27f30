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
  NTTMUL_INLINE void solve(const Residues& residues, const Garner& garner) {
    unroll<Primes>([&](auto t)
                       NTTMUL_INLINE_LAMBDA { this->template solve_digit<t>(residues, garner); });
  }

  NTTMUL_INLINE typename L::Vec digit(int t, std::size_t i) const {
    return L::load(&digits_[t][i]);
  }

 private:
  template <int T>
  NTTMUL_INLINE void solve_digit(const Residues& residues, const Garner& garner) {
    const L field(*garner.moduli[T]);
    typename L::Factor weights[T + 1] = {broadcast<L>(garner.residue_weights[T])};
    NTTMUL_UNROLL for (int j = 0; j < T; ++j) weights[j + 1] = broadcast<L>(garner.weights[T][j]);
    const Word* const from = residues.first + T * residues.prime_stride;
    const std::size_t words = residues.blocks * block_words;
    NTTMUL_NO_UNROLL for (std::size_t block = 0; block < words; block += block_words) {
      L::prefetch(residues.upcoming, (T * residues.prime_stride + block) * sizeof(Word));
      NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
        const std::size_t i = block + part * L::width;
        typename L::Vec terms[T + 1] = {L::load(from + i)};
        NTTMUL_UNROLL for (int j = 0; j < T; ++j) terms[j + 1] = digit(j, i);
        L::store(&digits_[T][i], field.template dot<T + 1>(terms, weights));
      }
    }
  }

  alignas(block_bytes) Word digits_[Primes][capacity];
};

/// Calls emit(digits, words) for each batch of residues.
template <Lanes L, int Primes, class Emit>
NTTMUL_INLINE void for_each_batch(Residues residues, const Garner& garner, const Emit& emit) {
  MixedRadix<L, Primes> digits;
  NTTMUL_NO_UNROLL for (std::size_t done = 0; done < residues.blocks; done += crt_batch_blocks) {
    const std::size_t blocks = std::min(crt_batch_blocks, residues.blocks - done);
    digits.solve(residues.part(done, blocks), garner);
    emit(digits, blocks * block_words);
  }
}

}  // namespace nttmul::detail
