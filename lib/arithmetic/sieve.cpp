#include "arithmetic/sieve.hpp"

#include <array>

namespace nttmul::detail {
namespace {

/// These have a multiple in every word, so they are marked a word at a time.
constexpr std::array<unsigned, 17> short_primes{3,  5,  7,  11, 13, 17, 19, 23, 29,
                                                31, 37, 41, 43, 47, 53, 59, 61};

/// At least the square root.
Word root_above(Word x) { return Word{1} << (std::bit_width(x) + 1) / 2; }

/// From bit `first` to the next that stands for a multiple of p.
Word distance_to_multiple(Word first, Word p) { return p - 1 - (first + p / 2) % p; }

void mark_short_prime(Limbs words, Word first, unsigned p) {
  Word pattern = 0;
  for (unsigned bit = 0; bit < 64; bit += p) pattern |= Word{1} << bit;
  // The words repeat after p of them.
  for (std::size_t i = 0; i < std::min<std::size_t>(p, words.size()); ++i) {
    const Word multiples = pattern << distance_to_multiple(64 * (first + i), p);
    for (std::size_t j = i; j < words.size(); j += p) words[j] |= multiples;
  }
  if (first == 0) words[0] &= ~(Word{1} << p / 2);
}

}  // namespace

Needs Sieve::needs(Word limit) {
  const std::size_t words = words_for(limit);
  return {words_for(root_above(limit)) + std::min(words, sieve_words), 0, words};
}

Sieve::Sieve(Word limit, Computation& computation)
    : limit_(limit),
      computation_(computation),
      frame_(computation),
      base_(frame_.take(words_for(root_above(limit)))),
      segment_(frame_.take(std::min(words_for(limit), sieve_words))) {
  mark_composites(base_, 0);
}

void Sieve::mark_composites(Limbs words, Word first) const {
  std::ranges::fill(words, 0);
  if (first == 0) words[0] = 1;
  for (const unsigned p : short_primes) mark_short_prime(words, first, p);

  const Word begin = 64 * first;
  const Word bits = 64 * words.size();
  const Word last = std::min(limit_, 2 * (begin + bits));
  for (Word i = short_primes.back() / 2 + 1, p = 2 * i + 1; p * p <= last; ++i, p += 2) {
    if ((base_[i / 64] >> i % 64 & 1) != 0) continue;
    const Word square = p * p / 2;
    for (Word bit = square >= begin ? square - begin : distance_to_multiple(begin, p); bit < bits;
         bit += p) {
      words[bit / 64] |= Word{1} << bit % 64;
    }
  }
}

}  // namespace nttmul::detail
