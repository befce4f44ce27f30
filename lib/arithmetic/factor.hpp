// Parts of products, and factors that are transformed once for several of them.
#pragma once

#include <optional>

#include "arithmetic/computation.hpp"
#include "plan/partial.hpp"

namespace nttmul::detail {

/// Where the transform of a factor is kept.
enum class Keep {
  nowhere,  ///< for one product
  scratch,  ///< in the computation's, where such factors nest like frames
  apart,    ///< in memory of its own, which outlasts the computation
};

/// Refers to b, which must not be empty. Many threads may multiply by it at once.
class Factor {
 public:
  /// For single products.
  explicit Factor(ConstLimbs b) : limbs_(b) {}

  /// For that part of products by numbers of up to `other_limbs` limbs. The transform is kept only
  /// if it pays, and the memory limit has room.
  Factor(ConstLimbs b, std::size_t other_limbs, Part part, Keep keep, Computation& computation);
  Factor(const Factor&) = delete;
  Factor& operator=(const Factor&) = delete;
  ~Factor();

  [[nodiscard]] ConstLimbs limbs() const { return limbs_; }

  /// That part of a * b, for any a and any part. It lies where it would if the whole product were
  /// written to `room`, which has at least as many limbs and may all be overwritten. A residue is
  /// as long as its modulus, or else is the whole product.
  Limbs multiply(Limbs room, ConstLimbs a, Part part, Computation& computation) const;

  /// x - a * b, as the first limbs of `room`, if it is known not to be negative and to fit one limb
  /// more than b has, with that limb not all ones. Its temporaries are as long as a and b together.
  Limbs subtract_from(ConstLimbs x, Limbs room, ConstLimbs a, Computation& computation) const;

 private:
  /// The limbs written, or none if the memory limit does not allow it.
  std::optional<Limbs> transform(Limbs product, ConstLimbs a, Part part, const PartialShape& fit,
                                 bool prepared, Computation& computation) const;

  ConstLimbs limbs_;
  std::size_t other_limbs_ = 0;
  std::optional<PartialShape> fit_;  // if the transform is kept
  Mapping own_;
  Workspace* holder_ = nullptr;
  std::size_t offset_ = 0;  // in bytes, into what that holds
};

}  // namespace nttmul::detail
