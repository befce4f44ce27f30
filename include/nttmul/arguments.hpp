// What a function accepts in the place of an integer. A program has no need to name these types.
//
// Each takes a conversion, so a function that has one of them yields to any that matches exactly.
// Under `using namespace nttmul`, a program's own `mod` or `mul` therefore keeps its calls.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/arguments.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <gmpxx.h>
#include <nttmul/nttmul.h>

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

namespace nttmul {

/// An mpz_class, an mpz_t or a pointer to one; or nullptr, where a function allows it.
class IntegerResult {
 public:
  IntegerResult(mpz_class& x) noexcept : x_(x.get_mpz_t()) {}

  /// A template, so that the number 0 is not taken for a null pointer.
  template <class Pointer, std::enable_if_t<std::is_convertible_v<Pointer, mpz_ptr>, int> = 0>
  IntegerResult(Pointer&& x) noexcept : x_(x) {}

  [[nodiscard]] mpz_ptr get() const noexcept { return x_; }

 private:
  mpz_ptr x_;
};

/// An mpz_class, an mpz_t or a pointer to one, which it refers to; or a gmpxx expression or a
/// built-in number, whose value it holds.
class IntegerOperand {
 public:
  IntegerOperand(const mpz_class& x) noexcept : x_(x.get_mpz_t()) {}

  template <class Pointer,
            std::enable_if_t<std::is_convertible_v<const Pointer&, mpz_srcptr>, int> = 0>
  IntegerOperand(const Pointer& x) noexcept : x_(x) {}

  template <class Value, std::enable_if_t<!std::is_base_of_v<mpz_class, Value> &&
                                              !std::is_convertible_v<const Value&, mpz_srcptr> &&
                                              std::is_convertible_v<const Value&, mpz_class>,
                                          long> = 0>
  IntegerOperand(const Value& x) : value_(x) {}

  [[nodiscard]] mpz_srcptr get() const noexcept { return value_ ? value_->get_mpz_t() : x_; }

 private:
  mpz_srcptr x_ = nullptr;
  std::optional<mpz_class> value_;
};

/// An unsigned long. {} cannot stand for it, so that pow_ui(a, e, {}) has one meaning.
class WordOperand {
 public:
  WordOperand(unsigned long x) noexcept : x_(x) {}

  [[nodiscard]] unsigned long get() const noexcept { return x_; }

 private:
  unsigned long x_;
};

/// The term a * b of a sum, or its negative.
class IntegerTerm {
 public:
  IntegerTerm(IntegerOperand a, IntegerOperand b, bool negated = false)
      : a_(std::move(a)), b_(std::move(b)), negated_(negated) {}
  IntegerTerm(const nttmul_summand& term) : IntegerTerm(term.a, term.b, term.subtract != 0) {}

  [[nodiscard]] nttmul_summand get() const noexcept { return {a_.get(), b_.get(), negated_}; }

 private:
  IntegerOperand a_;
  IntegerOperand b_;
  bool negated_;
};

/// The parameter of a function that is a template only in order to yield to one of its name that
/// matches equally well.
using Yielding = bool;

/// A gmpxx expression that is not yet evaluated. gmpxx has functions for any expression, and one
/// that takes this is preferred to them.
template <template <class...> class Operation, class... Parts>
using IntegerExpression = __gmp_expr<mpz_t, Operation<Parts...> >;

}  // namespace nttmul

#endif
