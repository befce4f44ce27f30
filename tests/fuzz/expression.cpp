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

/// Evaluates accepted plain text at `point` by recursive descent, sharing no code with the parser.
/// An exponent is evaluated modulo 2^64, which is exact as it is accepted.
class Evaluator {
 public:
  explicit Evaluator(std::string_view text) {
    const std::string variable = nttmul::ring_variable(text);
    for (; !text.empty(); text.remove_prefix(1)) {
      if (text.starts_with(variable)) {
        text_ += 'X';
        text.remove_prefix(variable.size() - 1);
      } else if (text.front() > ' ') {
        text_ += text.front() == 'x' ? 'X' : text.front();
      }
    }
  }

  template <class Number = F>
  Number side() {
    while (accept('=')) {
    }
    auto value = term<Number>();
    while (next() == '+' || next() == '-') {
      value = value + term<Number>();
    }
    return value;
  }

 private:
  template <class Number>
  Number term() {
    auto value = factor<Number>();
    while (accept('*') || next() == 'X' || next() == '(') {
      value = value * factor<Number>();
    }
    return value;
  }

  template <class Number>
  Number factor() {
    Number value(1);
    for (; next() == '+' || next() == '-'; ++at_) {
      value = next() == '-' ? -value : value;
    }
    Number base = accept('X') ? Number(point.value()) : enclosed_or_number<Number>();
    if (next() == '*' && text_[at_ + 1] == '*') {
      at_ += 2;
    } else if (!accept('^')) {
      return value * base;
    }
    for (auto bits = enclosed_or_number<std::uint64_t>(); bits != 0; bits /= 2) {
      value = bits % 2 != 0 ? value * base : value;
      base = base * base;
    }
    return value;
  }

  template <class Number>
  Number enclosed_or_number() {
    if (!accept('(')) {
      return number<Number>();
    }
    const auto value = side<Number>();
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
  const std::string written = to_string(result.left, {}, nttmul::ring_variable(text));
  require(nttmul::poly_ring(written).left == result.left, "the form reads back under its name");
  if (!nttmul::test::is_plain(text)) {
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
