// Division, gcd, roots, powers, sequences, radix conversion, and sums and products of many
// integers.
//
// Each function has two forms. One returns its result, and one writes it to its first arguments,
// whose memory it reuses: see <nttmul/arguments.hpp> for what those and the operands may be.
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
#include <nttmul/division.hpp>
#include <nttmul/nttmul.hpp>
#include <nttmul/number_theory.hpp>
#include <string>
#include <string_view>

namespace nttmul {

struct SquareRoot {
  mpz_class root;  ///< rounded down
  mpz_class remainder;
};

/// a = s^2 + r with 0 <= r <= 2s. r may be null, which saves its work; it must not be s.
NTTMUL_API void sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options& options = {});
[[nodiscard]] NTTMUL_API SquareRoot sqrtrem(const mpz_class& a, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class sqrt(const mpz_class& a, const Options& options = {});
template <Yielding = true>
void sqrtrem(IntegerResult s, IntegerResult r, const IntegerOperand& a,
             const Options& options = {}) {
  sqrtrem(s.get(), r.get(), a.get(), options);
}
inline void sqrt(IntegerResult s, const IntegerOperand& a, const Options& options = {}) {
  sqrtrem(s.get(), nullptr, a.get(), options);
}
template <template <class...> class Operation, class... Parts>
[[nodiscard]] mpz_class sqrt(const IntegerExpression<Operation, Parts...>& a,
                             const Options& options = {}) {
  return nttmul::sqrt(mpz_class(a), options);
}

struct KthRoot {
  mpz_class root;  ///< rounded towards zero
  mpz_class remainder;
};

/// a = s^k + r, for k >= 1, which must be odd if a is negative. r may be null, as for sqrtrem.
NTTMUL_API void rootrem(IntegerResult s, IntegerResult r, const IntegerOperand& a, unsigned long k,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API KthRoot rootrem(const mpz_class& a, WordOperand k,
                                         const Options& options = {});

/// r = a^e, where 0^0 is 1.
NTTMUL_API void pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class pow_ui(const mpz_class& a, unsigned long e,
                                          const Options& options = {});
inline void pow_ui(IntegerResult r, const IntegerOperand& a, WordOperand e,
                   const Options& options = {}) {
  pow_ui(r.get(), a.get(), e.get(), options);
}

/// r = a^e modulo m, from 0 to |m| - 1. A negative e needs an a that has an inverse modulo m.
NTTMUL_API void powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m,
                     const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class powm(const mpz_class& a, const mpz_class& e, const mpz_class& m,
                                        const Options& options = {});
template <Yielding = true>
void powm(IntegerResult r, const IntegerOperand& a, const IntegerOperand& e,
          const IntegerOperand& m, const Options& options = {}) {
  powm(r.get(), a.get(), e.get(), m.get(), options);
}

/// Writes the sign, the digits and a null character, and returns the length without the last.
/// mpz_sizeinbase(a, |base|) + 2 bytes are always enough. The base is from 2 to 62, or from -2 to
/// -36 for capital letters.
NTTMUL_API std::size_t get_str(char* buffer, std::size_t size, int base, mpz_srcptr a,
                               const Options& options = {});
[[nodiscard]] NTTMUL_API std::string get_str(const mpz_class& a, int base = 10,
                                             const Options& options = {});
template <Yielding = true>
std::size_t get_str(char* buffer, std::size_t size, int base, const IntegerOperand& a,
                    const Options& options = {}) {
  return get_str(buffer, size, base, a.get(), options);
}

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
template <Yielding = true>
void set_str(IntegerResult r, std::string_view text, int base = 10, const Options& options = {}) {
  set_str(r.get(), text, base, options);
}

/// The term a * b of a sum, or its negative. It refers to a and b, so neither may be a temporary.
struct Summand : nttmul_summand {
  Summand(mpz_srcptr x, mpz_srcptr y, bool negated = false) : nttmul_summand{x, y, negated} {}
  Summand(const mpz_class& x, const mpz_class& y, bool negated = false)
      : Summand(x.get_mpz_t(), y.get_mpz_t(), negated) {}
  Summand(mpz_class&&, const mpz_class&, bool = false) = delete;
  Summand(const mpz_class&, mpz_class&&, bool = false) = delete;
};

/// As in sum_of_products({{a, b}, {c, d + 1, true}}), which is a * b - c * (d + 1).
[[nodiscard]] NTTMUL_API mpz_class sum_of_products(std::initializer_list<IntegerTerm> terms,
                                                   const Options& options = {});
NTTMUL_API void sum_of_products(IntegerResult r, std::initializer_list<IntegerTerm> terms,
                                const Options& options = {});

/// For a list of Summands.
template <class Term, std::enable_if_t<std::is_same_v<Term, Summand>, int> = 0>
[[nodiscard]] mpz_class sum_of_products(std::initializer_list<Term> terms,
                                        const Options& options = {}) {
  // Declared only here, or it would claim the braced lists too.
  NTTMUL_API mpz_class sum_of_products(std::initializer_list<Summand> terms,
                                       const Options& options);
  return sum_of_products(terms, options);
}

/// As in product({a, b + 1, 3}).
[[nodiscard]] NTTMUL_API mpz_class product(std::initializer_list<IntegerOperand> factors,
                                           const Options& options = {});
NTTMUL_API void product(IntegerResult r, std::initializer_list<IntegerOperand> factors,
                        const Options& options = {});

// For a pointer and {}, which the forms below would also take.
template <Yielding = true>
void sum_of_products(mpz_ptr r, std::initializer_list<IntegerTerm> terms,
                     const Options& options = {}) {
  sum_of_products(IntegerResult(r), terms, options);
}
template <Yielding = true>
void product(mpz_ptr r, std::initializer_list<IntegerOperand> factors,
             const Options& options = {}) {
  product(IntegerResult(r), factors, options);
}

#if __cplusplus > 201703L
/// r = the sum of the terms, or 0 if there are none. r may be one of their factors.
NTTMUL_API void sum_of_products(mpz_ptr r, std::span<const Summand> terms,
                                const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class sum_of_products(std::span<const Summand> terms,
                                                   const Options& options = {});
template <Yielding = true>
void sum_of_products(IntegerResult r, std::span<const Summand> terms, const Options& options = {}) {
  sum_of_products(r.get(), terms, options);
}

/// r = the product of the factors, or 1 if there are none. r may be one of them.
NTTMUL_API void product(mpz_ptr r, std::span<const mpz_srcptr> factors,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class product(std::span<const mpz_class> factors,
                                           const Options& options = {});
NTTMUL_API void product(IntegerResult r, std::span<const mpz_class> factors,
                        const Options& options = {});
template <Yielding = true>
void product(IntegerResult r, std::span<const mpz_srcptr> factors, const Options& options = {}) {
  product(r.get(), factors, options);
}
#endif

}  // namespace nttmul

#endif
