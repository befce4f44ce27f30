// An operand that is transformed once and multiplied many times.
#pragma once

#include <vector>

#include "multiply/context.hpp"
#include "runtime/mapping.hpp"

namespace nttmul::detail {

/// It keeps the limbs too, for the products that its transforms do not suit.
class PreparedOperand {
 public:
  PreparedOperand(ConstLimbs b, std::size_t other_limbs, const Context& context);

  [[nodiscard]] ConstLimbs limbs() const { return limbs_; }

  /// r = a * b, for any length of a, on the back end that prepared b.
  void multiply(Limbs r, ConstLimbs a, const Context& context) const;

 private:
  std::vector<Word> limbs_;
  Plan plan_;
  Mapping transforms_;
};

}  // namespace nttmul::detail
