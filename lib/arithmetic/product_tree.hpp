// The product of many natural numbers.
#pragma once

#include <array>
#include <vector>

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// A product of up to product_leaf_limbs limbs, which takes its factors one by one.
class ShortProduct {
 public:
  ShortProduct() { limbs_[0] = 1; }  // NOLINT(*-member-init)

  /// By a factor that is trimmed and not zero.
  void multiply(ConstLimbs factor) {
    const Limbs x(limbs_.data(), size_);
    if (factor.size() == 1) {
      limbs_[size_] = multiply_add(x.data(), x, factor[0], 0);
    } else {
      const auto copy = limbs_;
      ConstLimbs other(copy.data(), size_);
      if (factor.size() < other.size()) std::swap(factor, other);
      size_ = other.size();
      mpn_mul(x.data(), factor.data(), std::ssize(factor), other.data(), std::ssize(other));
    }
    size_ += factor.size();
    if (limbs_[size_ - 1] == 0) --size_;
  }

  [[nodiscard]] ConstLimbs limbs() const { return {limbs_.data(), size_}; }

 private:
  std::array<Word, product_leaf_limbs + 2> limbs_;
  std::size_t size_ = 1;
};

class ProductTree {
 public:
  /// With room for so many factors.
  explicit ProductTree(std::size_t count) { leaves_.reserve(count); }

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
