// poly_ring: decides identities between polynomials in one variable with integer coefficients,
// such as "(X-1)*(X+1) = X^2-1". One that holds in Z[X] holds over every ring.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/ring.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <cstddef>
#include <functional>
#include <nttmul/nttmul.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace nttmul {

struct Term {
  std::size_t degree = 0;
  mpz_class coefficient;

  friend bool operator==(const Term&, const Term&) = default;
};

/// The nonzero terms of a polynomial, by rising degree.
using NormalForm = std::vector<Term>;

struct RingOptions {
  std::size_t max_nesting = 10'000;      ///< of parentheses
  std::size_t max_degree = 100'000'000;  ///< of any subexpression, before anything cancels
  std::size_t max_bytes = 1ULL << 30U;   ///< the estimated size of the results held at one time

  /// Multiplies lists of coefficients, as convolve does in <nttmul/poly.hpp>, which is the default.
  /// What it throws passes on.
  std::function<std::vector<mpz_class>(std::span<const mpz_class>, std::span<const mpz_class>)>
      product{};
};

struct RingResult {
  /// The lowest power whose coefficient differs between the two sides.
  struct Mismatch {
    std::size_t degree = 0;
    mpz_class left;
    mpz_class right;
  };

  NormalForm left;
  std::optional<NormalForm> right;   ///< absent if the text has no "="
  std::optional<Mismatch> mismatch;  ///< present if the text is an identity that fails

  [[nodiscard]] bool holds() const { return right && !mismatch; }
};

/// Text that is malformed (NTTMUL_ERROR_ARGUMENT) or exceeds a limit (NTTMUL_ERROR_TOO_LARGE).
class NTTMUL_API ExpressionError : public Error {
 public:
  ExpressionError(nttmul_status status, const std::string& cause, std::size_t offset)
      : Error(status, cause), offset_(offset) {}

  /// Where, in bytes from the start of the text.
  [[nodiscard]] std::size_t offset() const noexcept { return offset_; }

 private:
  std::size_t offset_;
};

/// Normalises an expression, or both sides of an identity. The whole text is checked against the
/// grammar and the limits before anything is multiplied.
[[nodiscard]] NTTMUL_API RingResult poly_ring(std::string_view text,
                                              const RingOptions& options = {});

/// Highest degree first, as in "X^2 - 2*X + 1". poly_ring reads it back.
[[nodiscard]] NTTMUL_API std::string to_string(const NormalForm& polynomial);

/// The name of the variable in a text that poly_ring accepts. It is "X" for "x", and for none.
[[nodiscard]] NTTMUL_API std::string ring_variable(std::string_view text);

/// poly_ring and to_string, with options for each of their products and decimal conversions, other
/// than the products of a RingOptions::product. The progress is that of the whole call.
[[nodiscard]] NTTMUL_API RingResult poly_ring(std::string_view text, const RingOptions& options,
                                              const Options& arithmetic);
[[nodiscard]] NTTMUL_API std::string to_string(const NormalForm& polynomial,
                                               const Options& conversion,
                                               std::string_view variable = "X");

}  // namespace nttmul

#endif
