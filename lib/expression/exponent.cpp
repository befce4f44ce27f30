#include "expression/exponent.hpp"

#include <bit>
#include <vector>

#include "expression/notation.hpp"

namespace nttmul::detail {
namespace {

/// Arithmetic that is wide enough for 2^64 - 1, and throws where it would overflow.
class Exponents {
 public:
  using Value = __int128_t;

  explicit Exponents(std::size_t offset) : offset_(offset) {}

  [[noreturn]] void too_large() const {
    throw ExpressionError(NTTMUL_ERROR_TOO_LARGE, "an exponent must be below the limit of 2^64",
                          offset_);
  }

  [[nodiscard]] Value sum(Value a, Value b) const {
    if (__builtin_add_overflow(a, b, &a)) too_large();
    return a;
  }

  [[nodiscard]] Value product(Value a, Value b) const {
    if (__builtin_mul_overflow(a, b, &a)) too_large();
    return a;
  }

  [[nodiscard]] Value power(Value base, std::uint64_t exponent) const {
    Value result = 1;
    for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit /= 2) {
      result = product(product(result, result), (exponent & bit) != 0 ? base : 1);
    }
    return result;
  }

  [[nodiscard]] Value constant(std::string_view number) const {
    Value value = 0;
    for (const char digit : bare_digits(number)) value = sum(product(value, 10), digit - '0');
    return value;
  }

 private:
  std::size_t offset_;
};

}  // namespace

std::uint64_t exponent_value(std::span<const PexprNode> nodes, std::size_t offset) {
  const Exponents exact(offset);
  std::vector<Exponents::Value> stack;
  for (const PexprNode& node : nodes) {
    const std::size_t count = arity(node.operation);
    const Exponents::Value a = count == 0 ? 0 : stack[stack.size() - count];
    const Exponents::Value b = count == 0 ? 0 : stack.back();
    stack.resize(stack.size() - count);
    switch (node.operation) {
      case Operation::constant:
        stack.push_back(exact.constant(node.token));
        break;
      case Operation::opposite:
        stack.push_back(exact.product(a, -1));
        break;
      case Operation::sum:
        stack.push_back(exact.sum(a, b));
        break;
      case Operation::product:
        stack.push_back(exact.product(a, b));
        break;
      case Operation::fixed_power:
        stack.push_back(exact.power(a, node.exponent));
        break;
      default:
        throw ExpressionError(NTTMUL_ERROR_ARGUMENT,
                              "an exponent must be a natural number, and cannot hold the variable",
                              node.offset);
    }
  }
  if (stack.back() < 0) {
    throw ExpressionError(NTTMUL_ERROR_ARGUMENT,
                          "an exponent must be a natural number, and this one is negative", offset);
  }
  if (stack.back() > UINT64_MAX) exact.too_large();
  return static_cast<std::uint64_t>(stack.back());
}

}  // namespace nttmul::detail
