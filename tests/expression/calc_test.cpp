#include "expression/calc.hpp"

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using detail::calculate;

/// A gigabyte of memory, and files that each hold the length of their name.
detail::CalcOptions roomy() {
  return {.max_bytes = 1U << 30U, .read = [](auto name, auto) { return mpz_class(name.size()); }};
}

void check_value(std::string_view text, long expected) {
  BOOST_TEST_INFO(text.substr(0, 50));
  BOOST_TEST(calculate(text, roomy()) == expected);
}

/// Returns how many operations on large numbers were started.
int check_fails(std::string_view text, nttmul_status status, std::size_t offset,
                std::string_view cause, detail::CalcOptions options = roomy()) {
  BOOST_TEST_INFO_SCOPE(text);
  int started = 0;
  options.starting = [&](auto) { ++started; };
  try {
    calculate(text, options);
    BOOST_ERROR("accepted");
  } catch (const ExpressionError& error) {
    BOOST_TEST(error.status() == status);
    BOOST_TEST(error.offset() == offset);
    BOOST_TEST(std::string_view(error.what()).find(cause) != std::string_view::npos, error.what());
  }
  return started;
}

BOOST_AUTO_TEST_SUITE(calc)

BOOST_AUTO_TEST_CASE(operators_bind_as_on_paper) {
  check_value("-2^2", -4);
  check_value("(-2)^2", 4);
  check_value("2^3^2", 512);
  check_value("2**--3*2", 16);
  check_value("-3! + 2^3! + 3!^2 + (3!)!", -6 + 64 + 36 + 720);
  check_value("1 - 2 - 3 \xe2\x88\x92 4", -8);
  check_value("100/10/5", 2);
  check_value("7/2*2 + 2*7/4*3*5%7", 6 + 3);
  check_value("100/-2^2", -25);
  check_value("0^0 + 0! + 0^5", 2);
  check_value("\t010 + 0XfF +\r\n1_000 + 0x1_0", 10 + 255 + 1000 + 16);
}

BOOST_AUTO_TEST_CASE(typeset_text_latex_and_wrapped_numbers_are_read) {
  check_value("2×3\u00A0– 10²·2;", -194);
  check_value("-2³/2² + 2^3²", -2 + 512);
  check_value("\\left(1+1\\right)^{5+5} \\cdot {2}^{2}", 4096);
  check_value("12\\\n  34 + 0xf\\\nf", 1234 + 255);
  check_fails("2²^3", NTTMUL_ERROR_ARGUMENT, 3, "ambiguous");
  check_fails("2^{3}!", NTTMUL_ERROR_ARGUMENT, 5, "ambiguous");
  check_fails("  10\n-2  ⋅3", NTTMUL_ERROR_ARGUMENT, 2, "above its base");
  check_fails("12/{6/2}", NTTMUL_ERROR_ARGUMENT, 5, "use parentheses");
  check_fails("12\n34", NTTMUL_ERROR_ARGUMENT, 2, "line break");
  check_fails("6÷2", NTTMUL_ERROR_ARGUMENT, 1, "U+00F7");
}

BOOST_AUTO_TEST_CASE(division_truncates) {
  for (const long n : {7, -7}) {
    for (const long d : {2, -2}) {
      check_value(std::to_string(n) + '/' + std::to_string(d), n / d);
      check_value(std::to_string(n) + '%' + std::to_string(d), n % d);
      check_value("1-" + std::to_string(n) + '%' + std::to_string(d), 1 - n % d);
    }
  }
}

BOOST_AUTO_TEST_CASE(functions_take_whole_expressions) {
  check_value("sqrt(24) * 10 + sqrt (5*5)", 45);
  check_value("gcd(-12, 2*9)^2 + gcd(0, 0)", 36);
  check_value("powmod(-2, 1+2, -7)", 6);
  check_value("powmod(3, -1, 7)", 5);
  check_value("-gcd(sqrt(16), gcd(6, 10))!", -2);
}

BOOST_AUTO_TEST_CASE(a_file_name_ends_where_the_manual_says_and_is_read_once) {
  std::vector<std::string> names;
  detail::CalcOptions options;
  options.read = [&](auto name, auto) { return mpz_class(names.emplace_back(name).size()); };
  BOOST_TEST(calculate(R"x(@a-1/b*2 *(@c,d)+gcd(@e,@-)+@"f )'"^2+@'g,'+"@h i"+@e - @-)x",
                       options) == 7 * 3 + 1 + 16 + 2 + 3);
  const std::vector<std::string> expected{"a-1/b*2", "c,d", "e", "-", "f )'", "g,", "h i"};
  BOOST_TEST(names == expected, boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(malformed_text_is_refused_before_any_file_is_read) {
  const auto check = [](std::string_view text, std::size_t offset, std::string_view cause) {
    check_fails(text, NTTMUL_ERROR_ARGUMENT, offset, cause, {});
  };
  check("", 0, "found the end");
  check("@a + 2^", 7, "found the end");
  check("7//2", 2, "found '/'");
  check("6/2(1+2)", 3, "expected an operator");
  check("1 2", 2, "expected an operator");
  check("1 = 1", 2, "expected an operator");
  check("1.5", 1, "integers");
  check("1e9", 1, "10^9");
  check("1,000", 1, "1_000");
  check("sqrt((1,2))", 7, "comma");
  check("1__0", 1, "'_'");
  check("0x", 1, "hex digits");
  check("5!!", 2, "double factorial");
  check("2*sqrt(4", 6, "never closed");
  check("4)", 1, "closes nothing");
  check("1+log(2)", 2, "unknown name 'log'");
  check("sqrt 4", 5, "'(' after");
  check("sqrt()", 5, "found ')'");
  check("1+gcd(4)", 2, "two arguments");
  check("powmod(1,2,3,4)", 0, "three arguments");
  check("1+@ a", 2, "needs a file name");
  check("@''", 0, "needs a file name");
  check("1+@\"a", 2, "never closed");
}

BOOST_AUTO_TEST_CASE(an_operand_outside_the_domain_is_refused_at_its_operator) {
  const auto check = [](std::string_view text, std::size_t offset, std::string_view cause) {
    return check_fails(text, NTTMUL_ERROR_DOMAIN, offset, cause);
  };
  BOOST_TEST(check("3^9999/0", 6, "division by zero") == 0);
  BOOST_TEST(check("3^9999 % (@a - 1)", 7, "division by zero") == 0);
  BOOST_TEST(check("1+powmod(2,3,0)", 2, "modulus") == 0);
  BOOST_TEST(check("1+powmod(2,-1,4)", 2, "inverse") == 0);
  BOOST_TEST(check("sqrt(1-3^9999)", 0, "square root") == 0);
  BOOST_TEST(check("2^-1", 1, "exponent is negative") == 0);
  BOOST_TEST(check("2^-10^9999", 1, "exponent is negative") == 0);
  BOOST_TEST(check("(-1)!", 4, "factorial") == 0);
  BOOST_TEST(check("1/(3^9999-3^9999)", 1, "division by zero") > 0);
  BOOST_TEST(check("2^(-3)^9999", 1, "exponent is negative") > 0);
}

BOOST_AUTO_TEST_CASE(what_is_too_large_is_refused_before_any_large_operation) {
  const auto check = [](std::string_view text, std::size_t offset, std::string_view cause,
                        const detail::CalcOptions& options = roomy()) {
    BOOST_TEST(check_fails(text, NTTMUL_ERROR_TOO_LARGE, offset, cause, options) == 0, text);
  };
  check("9^9^9^9", 1, "over 10^18 digits");
  check("(10^12)!", 7, "about 11565705518104 digits");
  check("2^(2^37)", 1, "mpz_t", {});
  check("@a + 2^2^64", 6, "mpz_t", {});
  check("3^9999 + (@ab + 1)^(10^10)", 18, "the limit allows 1 GiB");
  check("(3^9999/7 - sqrt(5^9999))^(10^9)", 25, "mpz_t");
  check("(-3)^(10^9999)", 4, "mpz_t");
  check("2^(2^32) + 2^(2^32)", 12, "computing it");
  check("2^(2^31)", 1, "writing it", {.max_bytes = 1U << 30U, .output_factor = 6});
}

BOOST_AUTO_TEST_CASE(what_is_too_large_only_after_cancelling_is_refused_in_time) {
  check_fails("(3^9999 - 3^9999 + 2)^(10^30)", NTTMUL_ERROR_TOO_LARGE, 21, "mpz_t");
  check_fails("(3^9999 % 10^20)!", NTTMUL_ERROR_TOO_LARGE, 16, "mpz_t");
}

BOOST_AUTO_TEST_CASE(what_fits_is_never_refused) {
  check_value("2^(100-97)", 8);
  check_value("1^(10^30) + 0^(10^30) + (-1)^(10^30) + (-1)^(10^9999+1)", 1);
  check_value("powmod(2, 10^100, 7)", 2);
  check_value("(10^9999)^0", 1);
  check_value("(3^9999 - 3^9999 + 1)^(10^30)", 1);
  check_value("(3^9999 / 3^9999)^(10^30)", 1);
  check_value("sqrt(3^9999 / 3^9998)^(10^30)", 1);
  check_value("2^(7^9999 / 7^9998) + (10^9999 % 7)!", 128 + 720);
  check_value("2^gcd(2^9999, 3^9999) + 2^(0 * 10^9999)", 3);
  BOOST_TEST((calculate("2^(10^6)", {.max_bytes = 130'000}) == mpz_class(1) << 1'000'000));
}

BOOST_AUTO_TEST_CASE(no_depth_of_nesting_needs_stack) {
  constexpr std::size_t depth = 100'000;
  std::string calls;
  std::string tower;
  for (std::size_t i = 0; i < depth; ++i) {
    calls += i % 2 == 0 ? "-(" : "-sqrt(";
    tower += "1^";
  }
  check_value(calls + '0' + std::string(depth, ')') + "+5", 5);
  check_value("2^" + tower + '3', 2);
}

BOOST_AUTO_TEST_CASE(a_gcd_reports_its_progress_and_keeps_to_the_memory_limit) {
  const char* const text = "gcd(7 * 3^150000, 7 * 5^100000)";
  bool in_gcd = false;
  std::size_t reports = 0;
  const Options watched{.progress = [&](double /*fraction*/) { reports += in_gcd ? 1 : 0; }};
  const auto starting = [&](auto operation) { in_gcd = operation == detail::Operation::gcd; };
  BOOST_TEST((detail::calculate(text, {.arithmetic = watched, .starting = starting}) == 7));
  BOOST_TEST(reports > 5U);
  BOOST_CHECK_EXCEPTION(
      detail::calculate("gcd(2^9999 - 1, 2^9000 - 1)", {.arithmetic = {.memory_limit = 1}}),
      ExpressionError,
      [](const auto& error) { return error.status() == NTTMUL_ERROR_MEMORY_LIMIT; });
}

BOOST_AUTO_TEST_CASE(a_power_that_vanishes_takes_no_step_even_if_it_is_watched) {
  std::size_t reports = 0;
  const Options watched{.progress = [&](double /*fraction*/) { ++reports; }};
  BOOST_TEST((detail::calculate("powmod(2,10^100000,2^640000)", {.arithmetic = watched}) == 0));
  BOOST_TEST(reports < 50U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
