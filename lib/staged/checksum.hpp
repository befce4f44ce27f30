// An integer modulo two random primes, gathered from its parts in any order and from any thread.
//
// This shares no arithmetic with the transform. The error of a wrong n-limb product has fewer than
// 1.1 n such prime factors, among more than 2^54.
#pragma once

#include <array>
#include <atomic>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// From the system, or from the clock where it has none to give.
Word random_word();

class Checksum {
 public:
  using Pair = std::array<Word, 2>;

  /// Between 2^60 and 2^61.
  static Pair random_primes();

  explicit Checksum(const Pair& moduli) : moduli_(moduli) {}

  /// Adds limbs * 2^(64 offset).
  void add(std::size_t offset, ConstLimbs limbs);

  /// Adds bytes * 2^(8 offset), the least significant first.
  void add_bytes(std::size_t offset, std::span<const std::byte> bytes);

  /// Adds a part whose residues are known.
  void add(const Pair& residues);

  [[nodiscard]] const Pair& moduli() const { return moduli_; }
  [[nodiscard]] Pair residues() const { return {residues_[0], residues_[1]}; }

  /// Throws an Error unless this is the product of two others, with the same primes.
  void require_product(const Checksum& a, const Checksum& b) const;

 private:
  Pair moduli_;
  std::array<std::atomic<Word>, 2> residues_{};
};

}  // namespace nttmul::detail
