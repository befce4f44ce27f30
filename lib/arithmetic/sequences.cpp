// Factorials, primorials and binomial coefficients, from their prime factors. The power of two is
// one shift at the end.
//
// The prime p divides n! as often as n/p + n/p^2 + ... (Legendre). With P(i) the product of the odd
// primes whose count has bit i set, the odd part of n! is (... (P(k)^2 P(k-1))^2 ...)^2 P(0).
//
// It divides a binomial coefficient as often as k + (n - k) carries in base p (Kummer). Where n is
// too far beyond k for a sieve, the factors of k! are divided out of n, n - 1, ..., n - k + 1.
#include "arithmetic/sequences.hpp"

#include "arithmetic/power.hpp"
#include "arithmetic/sieve.hpp"
#include "arithmetic/word_product.hpp"

namespace nttmul::detail {
namespace {

/// Just below the binary logarithm of e.
constexpr Word log2_e = 1512775;
static_assert(log_fraction_bits == 20);

/// Of x, for a product of `count` such factors. For a few, the exact one would take too long.
DoubleWord log2_above(Word x, Word count) {
  if (count < 1024) return static_cast<DoubleWord>(std::bit_width(x - 1)) << log_fraction_bits;
  return detail::log2_above(ConstLimbs(&x, 1));
}

std::size_t limbs_for(DoubleWord bits) {
  return static_cast<std::size_t>(std::min<DoubleWord>(bits / 64 + 1, never));
}

/// The natural logarithm of the primorial is below 1.01624 n (Rosser and Schoenfeld).
DoubleWord primorial_bits(Word n) { return DoubleWord{n} * 47 / 32 + 1; }

std::size_t primorial_room(Word n) {
  return WordProduct::limbs(static_cast<std::size_t>(primorial_bits(n)), n);
}

Word multiplicity(Word p, Word n) {
  Word count = 0;
  while (n >= p) count += n /= p;
  return count;
}

/// A prime's count is below n / (p - 1), which bounds the primes of P(bit).
std::size_t plane_room(Word n, int bit) { return primorial_room((n >> bit) + 1); }

int plane_count(Word n) { return std::max<int>(1, std::bit_width(multiplicity(3, n))); }

std::size_t odd_factorial_limbs(Word n) { return factorial_limbs(n) - multiplicity(2, n) / 64; }

/// The coefficient is at most (e n / k)^k, and 2^n.
DoubleWord binomial_bits(Word n, Word k) {
  if (k < 2) return 64;
  const DoubleWord log = log2_above(n / k + 1, k) + log2_e + 1;
  return std::min<DoubleWord>(n, k * log >> log_fraction_bits) + 1;
}

bool is_sieved(Word n, Word k) { return n / binomial_sieve_ratio < k; }

std::size_t binomial_room(Word n, Word k) {
  if (!is_sieved(n, k)) return k + 1;
  return WordProduct::limbs(static_cast<std::size_t>(binomial_bits(n, k)), n);
}

void multiply_by_carries(WordProduct& product, Word n, Word k, Computation& computation) {
  Sieve(n, computation).for_each([&](Word p) {
    if (p > n - k) return product.multiply(p);
    if (2 * p > n) return;
    // The sum carries out of its low digits if those of n are below those of k.
    for (Word power = p;; power *= p) {
      if (n % power < k % power) product.multiply(p);
      if (DoubleWord{power} * p > n) return;
    }
  });
}

/// Of any k consecutive numbers, at least k/q are multiples of q. So each power q of p takes one
/// factor p from that many of the terms, and the divisions are exact.
void multiply_by_terms(WordProduct& product, Limbs terms, Word n, Computation& computation) {
  const Word k = terms.size();
  for (Word i = 0; i < k; ++i) terms[i] = (n - i) >> std::countr_zero(n - i);
  Sieve(k, computation).for_each([&](Word p) {
    const Word inverse = inverse_mod_word(p);
    for (Word power = p;; power *= p) {
      for (Word left = k / power, i = n % power; left != 0; --left, i += power) terms[i] *= inverse;
      if (DoubleWord{power} * p > k) return computation.advance(k / p / 16);
    }
  });
  for (const Word term : terms) product.multiply(term);
}

}  // namespace

void LastProduct::write(Limbs r, Computation& computation) const {
  const Limbs product = r.subspan(twos / 64, a.size() + b.size());
  computation.multiply(product, a, b);
  std::ranges::fill(r.first(twos / 64), 0);
  if (twos % 64 != 0) {
    r.back() = mpn_lshift(product.data(), product.data(), std::ssize(product), twos % 64);
  }
  add_signed(r, offset);
}

// n! is at most e sqrt(n) (n / e)^n.
std::size_t factorial_limbs(Word n) {
  if (n <= 20) return 1;
  return limbs_for((n * (log2_above(n, n) - log2_e) >> log_fraction_bits) + 35);
}

Needs factorial_needs(Word n) {
  const std::size_t odd = odd_factorial_limbs(n);
  std::size_t rooms = 0;
  for (int bit = 0; bit < plane_count(n); ++bit) rooms += plane_room(n, bit);
  Needs primes = WordProduct::needs(plane_room(n, 0), primorial_limbs(n + 1));
  primes.work = 3 * primes.work / 2;
  // The part that is squared, and its product with a P(i).
  return Needs{rooms + 2 * (odd / 2 + 3) + primorial_limbs(n + 1), odd + 2, 3 * odd}.around(
      Sieve::needs(n).then(primes));
}

LastProduct factorial(Word n, Computation::Frame& frame, Computation& computation) {
  std::array<WordProduct, 40> planes;
  for (int bit = 0; bit < plane_count(n); ++bit) {
    planes.at(bit) = WordProduct(frame.take(plane_room(n, bit)));
  }
  Sieve(n, computation).for_each([&](Word p) {
    for (Word count = multiplicity(p, n); count != 0; count &= count - 1) {
      planes[std::countr_zero(count)].multiply(p);
    }
  });

  const Limbs root_room = frame.take(odd_factorial_limbs(n) / 2 + 3);
  const Limbs other_room = frame.take(root_room.size() + primorial_limbs(n + 1));
  const auto multiply = [&](Limbs room, ConstLimbs a, ConstLimbs b) {
    const Limbs product = room.first(a.size() + b.size());
    computation.multiply(product, a, b);
    return trimmed(product);
  };
  root_room[0] = 1;
  ConstLimbs root = root_room.first(1);
  for (int bit = plane_count(n) - 1;; --bit) {
    const ConstLimbs primes = planes[bit].value(computation);
    if (bit == 0) return {multiply(other_room, root, primes), root, multiplicity(2, n)};
    root = multiply(root_room, multiply(other_room, root, root), primes);
  }
}

std::size_t primorial_limbs(Word n) { return limbs_for(primorial_bits(n)); }

Needs primorial_needs(Word n) {
  return Needs{primorial_room(n)}.around(
      Sieve::needs(n).then(WordProduct::needs(primorial_room(n), primorial_limbs(n))));
}

LastProduct primorial(Word n, Computation::Frame& frame, Computation& computation) {
  WordProduct product(frame.take(primorial_room(n)));
  if (n >= 2) product.multiply(2);
  Sieve(n, computation).for_each([&](Word p) { product.multiply(p); });
  const auto [a, b] = product.halves(computation);
  return {a, b};
}

std::size_t binomial_limbs(Word n, Word k) {
  return n <= 67 || k < 2 ? 1 : limbs_for(binomial_bits(n, k));
}

Needs binomial_needs(Word n, Word k) {
  const std::size_t room = binomial_room(n, k);
  return Needs{room}.around(
      Sieve::needs(is_sieved(n, k) ? n : k).then(WordProduct::needs(room, binomial_limbs(n, k))));
}

LastProduct binomial(Word n, Word k, Computation::Frame& frame, Computation& computation) {
  const Limbs room = frame.take(binomial_room(n, k));
  WordProduct product(room);
  if (is_sieved(n, k)) {
    multiply_by_carries(product, n, k, computation);
  } else {
    multiply_by_terms(product, room.first(k), n, computation);
  }
  const auto [a, b] = product.halves(computation);
  return {a, b,
          static_cast<std::size_t>(std::popcount(k) + std::popcount(n - k) - std::popcount(n))};
}

}  // namespace nttmul::detail
