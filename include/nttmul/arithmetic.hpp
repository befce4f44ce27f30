// Division, roots, powers, radix conversion, and sums and products of many integers.
//
// Results, signs and permitted aliasing are those of GMP's functions of the same names. Every
// function is thread safe. A call that cannot get memory throws std::bad_alloc, and any other
// failure throws nttmul::Error; its outputs are then unchanged.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/arithmetic.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <nttmul/nttmul.hpp>
#include <string>
#include <string_view>

namespace nttmul {

struct Division {
  mpz_class quotient;   ///< rounded towards zero
  mpz_class remainder;  ///< with the sign of the dividend
};

/// n = q d + r. Either of q and r may be null, which saves its work; they must not be the same.
NTTMUL_API void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API Division tdiv_qr(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class tdiv_q(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class tdiv_r(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});

/// A divisor prepared once for many divisions. It keeps its own copy of d; copies of it share that
/// state, and many threads may divide by it at once.
class NTTMUL_API Divisor {
 public:
  explicit Divisor(mpz_srcptr d, const Options& options = {});
  explicit Divisor(const mpz_class& d, const Options& options = {});

  /// As the functions above, for a dividend of any size.
  void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Options& options = {}) const;
  [[nodiscard]] Division tdiv_qr(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class tdiv_q(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class tdiv_r(const mpz_class& n, const Options& options = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

struct SquareRoot {
  mpz_class root;  ///< rounded down
  mpz_class remainder;
};

/// a = s^2 + r with 0 <= r <= 2s. r may be null, which saves its work; it must not be s.
NTTMUL_API void sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options& options = {});
[[nodiscard]] NTTMUL_API SquareRoot sqrtrem(const mpz_class& a, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class sqrt(const mpz_class& a, const Options& options = {});

/// r = a^e, where 0^0 is 1.
NTTMUL_API void pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class pow_ui(const mpz_class& a, unsigned long e,
                                          const Options& options = {});

/// r = a^e modulo m, from 0 to |m| - 1. A negative e needs an a that has an inverse modulo m.
NTTMUL_API void powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m,
                     const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class powm(const mpz_class& a, const mpz_class& e, const mpz_class& m,
                                        const Options& options = {});

/// Writes the sign, the digits and a null character, and returns the length without the last.
/// mpz_sizeinbase(a, |base|) + 2 bytes are always enough. The base is from 2 to 62, or from -2 to
/// -36 for capital letters.
NTTMUL_API std::size_t get_str(char* buffer, std::size_t size, int base, mpz_srcptr a,
                               const Options& options = {});
[[nodiscard]] NTTMUL_API std::string get_str(const mpz_class& a, int base = 10,
                                             const Options& options = {});

/// Text that is not a number in its base (NTTMUL_ERROR_DIGIT).
class NTTMUL_API DigitError : public Error {
 public:
  DigitError(const std::string& message, std::size_t offset)
      : Error(NTTMUL_ERROR_DIGIT, message), offset_(offset) {}

  /// Of the first bad character, in bytes from the start of the text.
  [[nodiscard]] std::size_t offset() const noexcept { return offset_; }

 private:
  std::size_t offset_;
};

/// Reads an optional minus sign and digits, skipping white space. The base is from 2 to 62, or 0
/// to let a prefix choose it: 0x, 0b, 0 for octal, or none for decimal.
NTTMUL_API void set_str(mpz_ptr r, std::string_view text, int base = 10,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class set_str(std::string_view text, int base = 10,
                                           const Options& options = {});

/// The term a * b of a sum, or its negative. It refers to a and b, so neither may be a temporary.
struct Summand : nttmul_summand {
  Summand(mpz_srcptr x, mpz_srcptr y, bool negated = false) : nttmul_summand{x, y, negated} {}
  Summand(const mpz_class& x, const mpz_class& y, bool negated = false)
      : Summand(x.get_mpz_t(), y.get_mpz_t(), negated) {}
  Summand(mpz_class&&, const mpz_class&, bool = false) = delete;
  Summand(const mpz_class&, mpz_class&&, bool = false) = delete;
};

/// As in sum_of_products({{a, b}, {c, d, true}}), which is a * b - c * d.
[[nodiscard]] NTTMUL_API mpz_class sum_of_products(std::initializer_list<Summand> terms,
                                                   const Options& options = {});

#if __cplusplus > 201703L
/// r = the sum of the terms, or 0 if there are none. r may be one of their factors.
NTTMUL_API void sum_of_products(mpz_ptr r, std::span<const Summand> terms,
                                const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class sum_of_products(std::span<const Summand> terms,
                                                   const Options& options = {});

/// r = the product of the factors, or 1 if there are none. r may be one of them.
NTTMUL_API void product(mpz_ptr r, std::span<const mpz_srcptr> factors,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class product(std::span<const mpz_class> factors,
                                           const Options& options = {});
#endif

}  // namespace nttmul

#endif
