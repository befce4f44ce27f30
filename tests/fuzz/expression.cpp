// poly_ring on any text: it either refuses it at a place inside it, or returns normal forms that
// keep to the limits, read back, and have the values that a direct evaluation gives. The same text
// goes to calc: see calc_check.hpp.
#include <cstddef>
#include <cstdint>
#include <nttmul/algebra/montgomery.hpp>
#include <nttmul/ring.hpp>
#include <string>
#include <string_view>

#include "calc_check.hpp"
#include "require.hpp"

namespace {

using F = nttmul::algebra::Zp<(std::uint64_t{1} << 61U) - 1>;
constexpr F point(0x123456789abcdef);

using nttmul::test::require;

/// Evaluates accepted text at `point` by recursive descent, sharing no code with the parser.
class Evaluator {
 public:
  explicit Evaluator(std::string_view text) {
    for (const char c : text) {
      if (c == '\xe2') {  // the first byte of U+2212
        text_ += '-';
      } else if (c > ' ' && c <= '~') {
        text_ += c == 'x' ? 'X' : c;
      }
    }
  }

  F side() {
    while (accept('=')) {
    }
    F value = term();
    while (next() == '+' || next() == '-') {
      value = value + term();
    }
    return value;
  }

 private:
  F term() {
    F value = factor();
    while (accept('*') || next() == 'X' || next() == '(') {
      value = value * factor();
    }
    return value;
  }

  F factor() {
    F sign(1);
    for (; next() == '+' || next() == '-'; ++at_) {
      sign = next() == '-' ? -sign : sign;
    }
    const F base = accept('X') ? point : enclosed_or_number();
    if (next() == '*' && text_[at_ + 1] == '*') {
      at_ += 2;
    } else if (!accept('^')) {
      return sign * base;
    }
    const bool enclosed = accept('(');
    const auto exponent = number<std::uint64_t>();
    at_ += enclosed ? 1 : 0;
    return sign * power(base, exponent);
  }

  F enclosed_or_number() {
    if (!accept('(')) {
      return number<F>();
    }
    const F value = side();
    require(accept(')'), "parentheses match");
    return value;
  }

  template <class Number>
  Number number() {
    Number value(0);
    for (; next() >= '0' && next() <= '9'; ++at_) {
      value = value * Number(10) + Number(next() - '0');
    }
    return value;
  }

  [[nodiscard]] char next() const { return text_[at_]; }

  bool accept(char c) {
    const bool found = next() == c;
    at_ += found ? 1 : 0;
    return found;
  }

  std::string text_;
  std::size_t at_ = 0;
};

void check(const nttmul::NormalForm& form, F expected, const nttmul::RingOptions& limits) {
  F value;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < form.size(); ++i) {
    const auto& [degree, coefficient] = form[i];
    require(coefficient != 0 && (i == 0 || form[i - 1].degree < degree), "the form is normal");
    require(degree <= limits.max_degree, "the degree keeps to its limit");
    value = value + F(mpz_fdiv_ui(coefficient.get_mpz_t(), F::modulus)) * power(point, degree);
    bytes += sizeof(nttmul::Term) + mpz_size(coefficient.get_mpz_t()) * sizeof(mp_limb_t);
  }
  require(value == expected, "the form has the value of the text");
  require(bytes <= limits.max_bytes, "the size keeps to its limit");
  require(nttmul::poly_ring(nttmul::to_string(form)).left == form, "the form reads back");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  nttmul::test::check_calc(text);
  const nttmul::RingOptions limits{.max_nesting = 100, .max_degree = 100'000, .max_bytes = 20'000};
  nttmul::RingResult result;
  try {
    result = nttmul::poly_ring(text, limits);
  } catch (const nttmul::ExpressionError& error) {
    require(error.offset() <= size, "an error is inside the text");
    return 0;
  }
  Evaluator evaluator(text);
  check(result.left, evaluator.side(), limits);
  require(result.right.has_value() == (text.find('=') != std::string_view::npos),
          "= makes two sides");
  if (result.right) {
    check(*result.right, evaluator.side(), limits);
    require(result.holds() == (result.left == *result.right), "equal forms make a true identity");
    require(result.holds() || result.mismatch->left != result.mismatch->right,
            "a mismatch differs");
  }
  return 0;
}
