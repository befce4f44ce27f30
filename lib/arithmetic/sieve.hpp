// The odd primes, by the sieve of Eratosthenes.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// Bit i stands for the odd number 2i + 1. It goes a segment at a time, which fits the cache.
class Sieve {
 public:
  static Needs needs(Word limit);

  /// For the primes up to `limit`, which is below 2^62.
  Sieve(Word limit, Computation& computation);

  /// visit(p) for each of them, in order.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (Word first = 0; 128 * first < limit_; first += segment_.size()) {
      const Limbs words = segment_.first(std::min(segment_.size(), words_for(limit_) - first));
      mark_composites(words, first);
      for (std::size_t i = 0; i < words.size(); ++i) {
        for (Word primes = ~words[i]; primes != 0; primes &= primes - 1) {
          const Word p = 128 * (first + i) + 2 * Word(std::countr_zero(primes)) + 1;
          if (p <= limit_) visit(p);
        }
      }
      computation_.advance(words.size());
    }
  }

 private:
  static constexpr std::size_t words_for(Word limit) { return ceil_div(limit, 128); }

  /// For the words from number `first` on. They may be the start of the base itself.
  void mark_composites(Limbs words, Word first) const;

  Word limit_;
  Computation& computation_;
  Computation::Frame frame_;
  Limbs base_;  // up to the square root of the limit
  Limbs segment_;
};

}  // namespace nttmul::detail
