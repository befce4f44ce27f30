// calc on any text, against recursive descent on GMP, which shares no code with it: both accept the
// same texts with the same values, and calc calls nothing too large that is well within its limit.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "expression/calc.hpp"
#include "expression/display.hpp"
#include "require.hpp"

namespace nttmul::test {

/// Every file holds a number that depends on its name.
inline mpz_class file_value(std::string_view name) {
  return (mpz_class(name.back()) << 1000 * (name.size() % 4)) - 'a';
}

class Calculator {
 public:
  struct NoValue {};
  struct Unknown {};

  explicit Calculator(std::string_view text) : text_(text) {}

  mpz_class whole() {
    mpz_class value = sum(false);
    expect(text_.empty());
    return value;
  }

 private:
  static constexpr std::size_t most_bits = 8000;

  static void expect(bool holds) {
    if (!holds) throw NoValue{};
  }

  static mpz_class small(mpz_class value) {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) > most_bits) throw Unknown{};
    return value;
  }

  bool accept(std::string_view token) {
    text_.remove_prefix(std::min(text_.find_first_not_of(" \t\n\v\f\r"), text_.size()));
    const bool found = text_.starts_with(token);
    text_.remove_prefix(found ? token.size() : 0);
    return found;
  }

  mpz_class sum(bool in_call) {
    for (mpz_class value = term(in_call);; value = small(value)) {
      if (accept("+")) {
        value += term(in_call);
      } else if (accept("-")) {
        value -= term(in_call);
      } else {
        return value;
      }
    }
  }

  mpz_class term(bool in_call) {
    for (mpz_class value = factor(in_call);; value = small(value)) {
      if (accept("*")) {
        value *= factor(in_call);
      } else if (const bool quotient = accept("/"); quotient || accept("%")) {
        const mpz_class divisor = factor(in_call);
        expect(divisor != 0);
        value = quotient ? mpz_class(value / divisor) : mpz_class(value % divisor);
      } else {
        return value;
      }
    }
  }

  mpz_class factor(bool in_call) {
    if (accept("-")) return -factor(in_call);
    if (accept("+")) return factor(in_call);
    mpz_class value = small(atom(in_call));
    if (accept("!")) {
      expect(value >= 0);
      if (value > most_bits) throw Unknown{};
      value = small(mpz_class::factorial(value));
    }
    if (accept("^") || accept("**")) {
      mpz_class exponent = factor(in_call);
      expect(exponent >= 0);
      if (abs(value) <= 1 && exponent > 0) exponent = 2 + exponent % 2;
      if (exponent * (mpz_sizeinbase(value.get_mpz_t(), 2) - 1) > most_bits) throw Unknown{};
      mpz_pow_ui(value.get_mpz_t(), value.get_mpz_t(), exponent.get_ui());
    }
    return small(value);
  }

  /// A sum between two marks, of which the first may be empty.
  mpz_class between(std::string_view before, std::string_view after, bool in_call = true) {
    expect(accept(before));
    mpz_class value = sum(in_call);
    expect(accept(after));
    return value;
  }

  mpz_class atom(bool in_call) {
    if (accept("(")) return between("", ")", false);
    if (accept("sqrt")) {
      const mpz_class a = between("(", ")");
      expect(a >= 0);
      return ::sqrt(a);
    }
    if (accept("gcd")) {
      const mpz_class a = between("(", ",");
      return gcd(a, between("", ")"));
    }
    if (accept("powmod")) {
      mpz_class a = between("(", ",");
      const mpz_class e = between("", ",");
      const mpz_class m = between("", ")");
      expect(m != 0 && (e >= 0 || gcd(a, m) == 1));
      mpz_powm(a.get_mpz_t(), a.get_mpz_t(), e.get_mpz_t(), m.get_mpz_t());
      return a;
    }
    for (const std::string quote : {"'", "\""}) {
      if (accept('@' + quote) || accept(quote + '@')) {
        mpz_class value = file(quote);
        expect(accept(quote));
        return value;
      }
    }
    if (accept("@")) return file(in_call ? " \t\n\v\f\r)," : " \t\n\v\f\r)");
    return number(accept("0x") || accept("0X") ? 16 : 10);
  }

  mpz_class file(std::string_view ends) {
    const std::string_view name = text_.substr(0, text_.find_first_of(ends));
    expect(!name.empty());
    text_.remove_prefix(name.size());
    return file_value(name);
  }

  mpz_class number(int base) {
    std::string digits;
    for (bool needed = true; needed || !text_.empty(); text_.remove_prefix(1)) {
      const unsigned char c = text_.empty() ? ' ' : text_.front();
      const bool digit = (base == 16 ? std::isxdigit(c) : std::isdigit(c)) != 0;
      expect(digit || !needed);
      if (!digit && c != '_') break;
      digits.append(digit ? 1 : 0, static_cast<char>(c));
      needed = !digit;
    }
    return mpz_class(digits, base);
  }

  std::string_view text_;
};

/// Whether the references read the text. expression/notation_test.cpp reduces the rest to this.
inline bool is_plain(std::string_view text) {
  const auto plain = [](unsigned char c) {
    return c < 0x80 && c != '\\' && c != '{' && c != ';' && c != '$';
  };
  return std::ranges::all_of(text, plain) && !detail::find_raised_exponent(text);
}

inline void check_calc(std::string_view text) {
  if (text.size() > 500) return;  // the reference recurses, and powmod is slow
  const detail::CalcOptions options{.max_bytes = 200'000,
                                    .read = [](auto name, auto) { return file_value(name); }};
  std::optional<mpz_class> expected;
  try {
    if (!is_plain(text)) throw Calculator::Unknown{};
    expected = Calculator(text).whole();
  } catch (const Calculator::NoValue&) {
    expected.reset();
  } catch (const Calculator::Unknown&) {
    if (text.find("powmod") == std::string_view::npos) {
      try {
        const mpz_class value = detail::calculate(text, options);
        require(mpz_sizeinbase(value.get_mpz_t(), 256) <= options.max_bytes + 1, "the value fits");
      } catch (const ExpressionError& error) {
        require(error.offset() <= text.size(), "an error is inside the text");
      }
    }
    return;
  }
  try {
    require(detail::calculate(text, options) == expected, "the value is GMP's");
  } catch (const ExpressionError& error) {
    require(!expected, "what has a small value is not refused");
    require(error.offset() <= text.size(), "an error is inside the text");
  }
}

}  // namespace nttmul::test
