#include "staged/checksum.hpp"

#include <gmp.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <string>

namespace nttmul::detail {

Word random_word() {
  Word word = 0;
  if (getentropy(&word, sizeof word) == 0) return word;
  const auto ticks = std::chrono::steady_clock::now().time_since_epoch().count();
  return (static_cast<Word>(ticks) + getpid()) * 0x9e3779b97f4a7c15;
}

Checksum::Pair Checksum::random_primes() {
  Pair primes{};
  for (Word& prime : primes) {
    while (!is_prime(prime)) prime = random_word() >> 4 | Word{1} << 60 | 1;
  }
  return primes;
}

void Checksum::add(std::size_t offset, ConstLimbs limbs) {
  if (limbs.empty()) return;
  Pair part{};
  for (std::size_t i = 0; i < part.size(); ++i) {
    const Word p = moduli_[i];
    const Word weight = pow_mod(2, 64 * offset, p);
    part[i] = mul_mod(mpn_mod_1(limbs.data(), std::ssize(limbs), p), weight, p);
  }
  add(part);
}

void Checksum::add_bytes(std::size_t offset, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    std::array<Word, 4096> limbs{};
    const std::size_t skipped = offset % sizeof(Word);
    const std::size_t count = std::min(bytes.size(), sizeof limbs - skipped);
    std::ranges::copy(bytes.first(count), &std::as_writable_bytes(std::span(limbs))[skipped]);
    add(offset / sizeof(Word), ConstLimbs(limbs).first(ceil_div(skipped + count, sizeof(Word))));
    offset += count;
    bytes = bytes.subspan(count);
  }
}

void Checksum::add(const Pair& residues) {
  for (std::size_t i = 0; i < residues.size(); ++i) {
    Word old = residues_[i];
    while (!residues_[i].compare_exchange_weak(old, (old + residues[i]) % moduli_[i])) continue;
  }
}

void Checksum::require_product(const Checksum& a, const Checksum& b) const {
  for (std::size_t i = 0; i < moduli_.size(); ++i) {
    if (mul_mod(a.residues_[i], b.residues_[i], moduli_[i]) == residues_[i]) continue;
    throw Error(NTTMUL_ERROR_VERIFICATION,
                "verification failed: the product is wrong modulo " + std::to_string(moduli_[i]) +
                    ", so data was corrupted on a disk, on a network or in memory");
  }
}

}  // namespace nttmul::detail
