// The product of many natural numbers.
#pragma once

#include <vector>

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

class ProductTree {
 public:
  /// With room for so many factors.
  explicit ProductTree(std::size_t count);

  /// Refers to the factor, which is trimmed and not zero.
  void add(ConstLimbs factor) { leaves_.push_back({factor, bits_ += bit_length(factor)}); }

  /// Of the product, and a few more.
  [[nodiscard]] std::size_t limbs() const { return bits_ / 64 + 2; }

  /// r = the product, in limbs() limbs. Only a callback can stop it once r is written.
  void multiply(Limbs r, const Context& context) const;

  struct Leaf {
    ConstLimbs limbs;
    std::size_t end_bit;  ///< the bits of the factors up to this one
  };

 private:
  std::vector<Leaf> leaves_;
  std::size_t bits_ = 0;
};

}  // namespace nttmul::detail
