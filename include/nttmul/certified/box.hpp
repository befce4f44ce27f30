// Interval arithmetic over the complex numbers.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/certified/box.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <gmpxx.h>
#include <mpfi.h>
#include <nttmul/nttmul.h>

#include <concepts>
#include <memory>
#include <optional>

namespace nttmul::certified {

/// A rectangle that holds an unknown complex number: an algebra::Field of enclosures.
///
/// Operations round outward, to the greater precision of their operands, so a result holds every
/// value that points of the operands could give. Boxes are immutable, and cheap to copy.
/// A precision is a number of bits from 2 to 2^28; any other throws nttmul::Error.
class NTTMUL_API Box {
 public:
  /// Zero.
  Box() = default;

  /// Exactly k, at the least precision that holds it.
  explicit Box(int k);

  Box(const mpz_class& k, mpfr_prec_t precision);
  Box(double re, double im, mpfr_prec_t precision);

  /// It would be cut to an integer.
  Box(std::floating_point auto x, mpfr_prec_t precision) = delete;

  /// Holds exp(-2 pi i / 2^n).
  [[nodiscard]] static Box primitive_root(unsigned n, mpfr_prec_t precision);

  /// Valid while this box is.
  [[nodiscard]] mpfi_srcptr real() const;
  [[nodiscard]] mpfi_srcptr imag() const;

  /// The integer inside, if there is exactly one.
  [[nodiscard]] std::optional<mpz_class> only_integer() const;

  /// Throws std::domain_error if the box holds zero.
  [[nodiscard]] Box inverse() const;

  Box operator-() const;
  Box operator+(const Box& other) const;
  Box operator-(const Box& other) const;
  Box operator*(const Box& other) const;

  /// Whether the two are the same rectangle.
  bool operator==(const Box& other) const;

 private:
  struct Sides;
  explicit Box(std::shared_ptr<const Sides> sides);
  [[nodiscard]] const Sides& sides() const;
  [[nodiscard]] mpfr_prec_t common_precision(const Box& other) const;

  std::shared_ptr<const Sides> sides_;  ///< null stands for zero
};

/// Whether the two rectangles meet.
[[nodiscard]] NTTMUL_API bool may_equal(const Box& x, const Box& y);

}  // namespace nttmul::certified

#endif
