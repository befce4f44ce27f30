// Polynomials as people paste them: from programs, typeset pages and LaTeX.
#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <map>
#include <nttmul/ring.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "expression/refusals.hpp"
#include "support/polynomials.hpp"

namespace nttmul::test {
namespace {

void check_reads(std::string_view text, std::string_view expected) {
  BOOST_TEST_INFO(text);
  BOOST_TEST(to_string(poly_ring(text).left, {}, ring_variable(text)) == expected);
}

void check_malformed(std::string_view text, std::size_t offset, std::string_view cause) {
  check_refused(text, NTTMUL_ERROR_ARGUMENT, offset, cause);
}

BOOST_AUTO_TEST_SUITE(ring_notation)

BOOST_AUTO_TEST_CASE(a_line_break_between_operands_is_refused) {
  check_malformed("x + 1\nx + 2", 5, "a line break between two operands");
  check_malformed("(x+1) \r\n\r\n (x+2)\r\n", 6, "line break");
  check_malformed("n^2\rn", 3, "line break");
  check_malformed("x + 1\n2x", 5, "line break");
  check_malformed("x²\n\\left(x\\right)", 3, "line break");
}

BOOST_AUTO_TEST_CASE(exponents_printed_above_the_line_are_refused) {
  // As SymPy prints x^2 + 1, -x^2 - 1, -x^2, -3x^10 + x and x^3 + x^2.
  check_malformed(" 2\nx  + 1", 1, "line break");
  check_malformed("   2    \n- x  - 1\n", 3, "above its base");
  check_malformed("\r\n  2\r\n-x \r\n", 4, "above its base");
  check_malformed("     10    \n- 3⋅x   + x", 5, "above its base");
  check_malformed(" 3    2\nx  + x ", 1, "above its base");
  check_malformed("  2        \n-x ⋅(x + 1)", 2, "above its base");
  check_malformed("  10\n-x  *(x + 1)", 2, "above its base");
  check_malformed("   2\n- x (x + 1)", 3, "above its base");

  // What pasting does to it.
  check_malformed("  10\n-x", 2, "above its base");
  check_malformed("2\n- x  + x", 0, "above its base");
  check_malformed("\u00A0\u00A0\u00A02\n\n−\u00A0x\u00A0\u00A0+\u00A0x", 6, "above its base");
  check_malformed("x(1-x) =    2\n- x  + x", 12, "above its base");
  check_malformed("x(1-x) =\n   2\n- x  + x", 12, "above its base");
}

BOOST_AUTO_TEST_CASE(a_line_break_beside_an_operator_is_a_space) {
  for (const char* text :
       {"2 -\nx", "2\n- x", "2 \n - x * 1 \n", "2\n+  0  - x", " 2\n-x", "   2\n- x + 0",
        "    2\n  - x", "(\n2-x\n)\n*\n1", "2 - x\n^\n1\n;\n"}) {
    check_reads(text, "-X + 2");
  }
  BOOST_TEST(poly_ring("x\n=\nx").holds());
}

BOOST_AUTO_TEST_CASE(a_backslash_wraps_a_number_or_a_product) {
  check_reads("12\\\n34\\\r\n    56 x", "123456*X");
  check_reads("x^1\\ \n\t0 + 2\\\nx", "X^10 + 2*X");
  check_malformed("12 \\\n34", 5, "expected an operator");
  check_malformed("12\\\n\n34", 4, "line break");
}

BOOST_AUTO_TEST_CASE(any_one_name_is_the_variable) {
  check_reads("(n+1)^2", "n^2 + 2*n + 1");
  for (const std::string name :
       {"t", "e", "theta", "x1", "t_0", "x_{1}", "x₁", "λ", "𝑥", "\\lambda"}) {
    check_reads("(2)" + name + " - 1", "2*" + name + " - 1");
  }
}

BOOST_AUTO_TEST_CASE(x_has_either_case_and_needs_no_operator) {
  check_reads("xXx + xx(X)", "2*X^3");
  check_reads(std::string(100'000, 'x'), "X^100000");
  BOOST_TEST(ring_variable("\\left(2\\cdot 3\\right)") == "X");
}

BOOST_AUTO_TEST_CASE(a_second_name_is_an_error_that_says_so) {
  check_malformed("x + y", 4,
                  "'y' is a second variable, and only one is supported: the first is 'X'");
  check_malformed("n = N", 4, "second variable");
  check_malformed("x2 + 2x", 6, "the first is 'x2'");
  check_malformed("nn = n^2", 5, "second variable");
}

BOOST_AUTO_TEST_CASE(other_notations_are_not_taken_for_a_variable) {
  for (const char* text : {"1e9", "1E-9", "2e+3", "0xff", "0X10", "0b11", "2x3"}) {
    check_malformed(text, 1, "constants are decimal");
  }
  check_malformed("1 + sqrt(4)", 4, "'sqrt' looks like a function");
  check_malformed("2\\pi", 1, "the LaTeX command \\pi");
  check_reads("2e + 3", "2*e + 3");
  check_reads("0x + 0xx + 1", "1");
}

BOOST_AUTO_TEST_CASE(typeset_text_and_latex_are_read) {
  for (const char* text : {"3x² − 6x¹⁰", "3·x^2\u00A0–\u202F2×3⋅x**10;",
                           "3 \\, x^{2} - 6 \\cdot x^{10}", "3\\,{x}^{2}-2\\times 3{x^{10}} ;",
                           "-3 {\\left(2x^{8} - 1\\right)}^{1} \\left (x²\\right )"}) {
    check_reads(text, "-6*X^10 + 3*X^2");
  }
}

BOOST_AUTO_TEST_CASE(a_whole_formula_may_have_its_delimiters) {
  for (const char* text : {"$2x+2$", " $$2\\*x + 2$$\n", R"(\(2\bigl(x+1\bigr)\))",
                           R"(\[\displaystyle 2x+2\])", R"({\displaystyle 2x^{1}+2})"}) {
    check_reads(text, "2*X + 2");
  }
  check_malformed("$x$ $x$", 2, "found '$'");
  check_malformed("$", 0, "found '$'");
}

BOOST_AUTO_TEST_CASE(typeset_text_that_could_mean_something_else_is_refused) {
  check_malformed("2{x+1}", 3, "use parentheses");
  check_malformed("{2x}^2", 2, "use parentheses");
  check_malformed("{-x}^2", 1, "use parentheses");
  check_malformed("2{3}", 1, "expected an operator");
  check_malformed("x²^3", 3, "ambiguous");
  check_malformed("x^{2}³", 5, "ambiguous");
  check_malformed("x^{2)", 4, "'}'");
  check_malformed("x^{2", 2, "'{' is never closed");
  check_malformed("x; x", 3, "only one expression");
}

BOOST_AUTO_TEST_CASE(a_refused_character_is_named) {
  check_malformed("x ÷ 2", 2, "'÷' (U+00F7)");
  check_malformed("x⁻¹", 1, "'⁻' (U+207B)");
  check_malformed("x\u200E", 1, "found U+200E");
  check_malformed("x\xB2", 1, "the byte 0xB2");
  check_malformed(
      "x\xC0\xAB"
      "1",
      1, "the byte 0xC0");  // an overlong '+'
  check_malformed("\\frac{x}{2}", 0, "\\frac");
  check_malformed("x \\cdots x", 2, "\\cdots");
}

BOOST_AUTO_TEST_CASE(an_exponent_may_be_a_constant_expression) {
  check_reads("x^(10^6)", "X^1000000");
  check_reads("x^{2^{2^2} - 3(1+1)} + x**((1-3)²)x", "X^10 + X^5");
  check_reads("(-1)^(2^64 - 1)", "-1");
  BOOST_TEST(poly_ring("x^(2)", {.max_nesting = 0}).left.size() == 1U);
  check_malformed("x^(1-2)", 2, "negative");
  check_malformed("x^(1+x)", 5, "cannot hold the variable");
  for (const char* text : {"1^(2^64)", "1^(9^(9^9))", "1^(-10^50)"}) {
    check_refused(text, NTTMUL_ERROR_TOO_LARGE, 2, "2^64");
  }
  check_refused("x^(10^9)", NTTMUL_ERROR_TOO_LARGE, 1, "degree");
  check_refused("2^(2^(2^(2)))", NTTMUL_ERROR_TOO_LARGE, 8, "nest", {.max_nesting = 1});
}

BOOST_AUTO_TEST_CASE(any_spelling_gives_the_same_polynomial) {
  const std::map<char, std::vector<std::string>> spellings{{'-', {"-", "−", "–"}},
                                                           {'*', {"*", "·", "×", "\\cdot ", "\n*"}},
                                                           {'^', {"^", "**"}},
                                                           {'(', {"(", "\\left("}},
                                                           {')', {")", "\\right)"}},
                                                           {' ', {"", "\u00A0", "\\,", "\\\n  "}},
                                                           {'X', {"t"}}};
  for (int round = 0; round < 100; ++round) {
    const std::string plain = random_expression(uniform(0, 3), 2).text;
    std::string text;
    for (const char c : plain) {
      const auto found = spellings.find(c);
      text += found == spellings.end() ? std::string(1, c)
                                       : found->second[uniform(0, found->second.size() - 1)];
    }
    BOOST_TEST((poly_ring(text).left == poly_ring(plain).left), text);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
