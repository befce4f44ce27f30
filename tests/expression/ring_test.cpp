#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <nttmul/poly.hpp>
#include <nttmul/ring.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "expression/refusals.hpp"
#include "support/polynomials.hpp"

namespace nttmul::test {
namespace {

std::string normal(std::string_view text, const RingOptions& options = {}) {
  return to_string(poly_ring(text, options).left);
}

std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) {
    text += piece;
  }
  return text;
}

mpz_class value_at(const mpz_class& x, const NormalForm& p) {
  mpz_class value;
  mpz_class power;
  for (const Term& term : p) {
    mpz_pow_ui(power.get_mpz_t(), x.get_mpz_t(), term.degree);
    value += term.coefficient * power;
  }
  return value;
}

void check_mismatch(std::string_view text, std::size_t degree, int left, int right) {
  BOOST_TEST_INFO_SCOPE(text);
  const RingResult result = poly_ring(text);
  BOOST_TEST(!result.holds());
  BOOST_TEST_REQUIRE(result.mismatch.has_value());
  BOOST_TEST(result.mismatch->degree == degree);
  BOOST_TEST(result.mismatch->left == left);
  BOOST_TEST(result.mismatch->right == right);
}

BOOST_AUTO_TEST_SUITE(ring)

BOOST_AUTO_TEST_CASE(true_identities_hold) {
  for (const char* text : {"(X-1)*(X+1) = X^2-1", "(x+1)^3 == x**3 + 3x^2 + 3x + 1", "X - X = 0",
                           "(X^4+4) = (X^2+2X+2)(X^2-2X+2)", "2^64 = 18446744073709551616"}) {
    BOOST_TEST(poly_ring(text).holds(), text);
  }
  BOOST_TEST(!poly_ring("X").holds());
}

BOOST_AUTO_TEST_CASE(a_false_identity_names_its_lowest_wrong_coefficient) {
  check_mismatch("(X+1)^2 = X^2 + 1", 1, 2, 0);
  check_mismatch("X^2 + 1 = (X-1)^2", 1, 0, -2);
  check_mismatch("3X^5 + X^9 = 4X^5", 5, 3, 4);
  check_mismatch("1 = 1 + X^7", 7, 0, 1);
  check_mismatch("-X = 0", 1, -1, 0);
}

BOOST_AUTO_TEST_CASE(text_means_what_it_means_on_paper) {
  BOOST_TEST(normal("-X^2") == "-X^2");
  BOOST_TEST(normal("(-X)^2") == "X^2");
  BOOST_TEST(normal("-2^2") == "-4");
  BOOST_TEST(normal("1 - 2 - 3 - 4") == "-8");
  BOOST_TEST(normal("2X^3") == "2*X^3");
  BOOST_TEST(normal("X^2X") == "X^3");
  BOOST_TEST(normal("2 + 3 * -X * -x") == "3*X^2 + 2");
  BOOST_TEST(normal("+1 - -1 \xe2\x88\x92 X") == "-X + 2");
  BOOST_TEST(normal("2(X+1)x") == "2*X^2 + 2*X");
  BOOST_TEST(normal("\r\n (X-1) ** (2)\t\n") == "X^2 - 2*X + 1");
  BOOST_TEST(normal("010X^010") == "10*X^10");
  BOOST_TEST(normal("0^0 + (X-X)^0 + 0^5 + 0X") == "2");
  BOOST_TEST(normal("(-1)^18446744073709551615") == "-1");
  BOOST_TEST(normal("0") == "0");
}

BOOST_AUTO_TEST_CASE(malformed_text_is_refused_with_its_place_and_cause) {
  const auto check = [](std::string_view text, std::size_t offset, std::string_view cause) {
    check_refused(text, NTTMUL_ERROR_ARGUMENT, offset, cause);
  };
  check("", 0, "found the end");
  check("X + ", 4, "found the end");
  check("X = ", 4, "found the end");
  check("X * * X", 4, "found '*'");
  check("()", 1, "found ')'");
  check("2*(X+(1)", 2, "never closed");
  check("(X = X)", 0, "never closed");
  check("(X+1)^2)", 7, "closes nothing");
  check("X = X = X", 6, "only one '='");
  check("1.5X", 1, "integers");
  check("(X/2)", 2, "no division");
  check("X 2", 2, "expected an operator");
  check("1 000", 2, "expected an operator");
  check("X^-1", 2, "natural number");
  check("X^X", 2, "natural number");
  check("X^2^3", 3, "ambiguous");
  check(std::string_view("X\0", 2), 1, "the byte 0x00");
}

BOOST_AUTO_TEST_CASE(a_normal_form_has_the_value_of_its_expression_and_reads_back) {
  for (std::size_t round = 0; round < scaled(1000, 100); ++round) {
    const mpz_class x = random_integer(70);
    const Expression expression = random_expression(uniform(0, 5), x);
    BOOST_TEST_INFO_SCOPE(expression.text);
    const NormalForm form = poly_ring(expression.text).left;
    BOOST_CHECK(value_at(x, form) == expression.value);
    BOOST_TEST(poly_ring(to_string(form) + " = " + expression.text).holds());
  }
}

BOOST_AUTO_TEST_CASE(a_high_power_has_the_binomial_coefficients) {
  const std::size_t n = scaled(3001, 301);
  const NormalForm form = poly_ring("(X^1000 - X^3)^" + std::to_string(n)).left;
  BOOST_TEST_REQUIRE(form.size() == n + 1);
  mpz_class binomial = -1;
  for (std::size_t k = 0; k <= n; ++k) {
    BOOST_CHECK(form[k] == (Term{3 * n + 997 * k, binomial}));
    binomial = -binomial * (n - k) / (k + 1);
  }
}

BOOST_AUTO_TEST_CASE(what_exceeds_a_limit_is_refused_before_any_product) {
  const auto check = [](std::string_view text, std::size_t offset, std::string_view cause,
                        const RingOptions& options = {}) {
    check_refused(text, NTTMUL_ERROR_TOO_LARGE, offset, cause, options);
  };
  check("X^99999999999", 1, "degree");
  check("(X+1)^1000000000", 5, "degree");
  check("(X+1)^2 = (X+1)^1000000", 15, "estimated size");
  check("2^99999999999", 1, "estimated size");
  check("X^60000000 * X^60000000", 13, "degree");
  check("1^18446744073709551616", 2, "2^64");
  check(repeated("(", 100'000), 10'000, "nest");
  check("((X))", 1, "limit of 1", {.max_nesting = 1});
  check("X^4", 1, "limit of 3", {.max_degree = 3});
  check("2^6000 = 2^6000", 10, "limit of 1000", {.max_bytes = 1000});
}

BOOST_AUTO_TEST_CASE(what_is_at_a_limit_is_accepted) {
  BOOST_TEST(normal("X^100000000") == "X^100000000");
  BOOST_TEST(normal(repeated("-(", 10'000) + "X" + repeated(")", 10'000)) == "X");
  BOOST_TEST(normal(repeated("-", 100'001) + "X") == "-X");
  BOOST_TEST(poly_ring("2^6000", {.max_bytes = 1000}).left.size() == 1U);
}

BOOST_AUTO_TEST_CASE(sparse_expressions_are_never_made_dense) {
  BOOST_TEST(normal("(X^40000000 + X)(X^50000000 - 1)", without_products()) ==
             "X^90000000 + X^50000001 - X^40000000 - X");

  constexpr std::size_t terms = 100'000;
  std::string text = "10^100000";
  for (std::size_t k = 1; k <= terms; ++k) {
    const std::size_t scattered = k * 7919 % terms + 1;
    text += " + " + std::to_string(scattered) + "X^" + std::to_string(1000 * scattered);
  }
  const NormalForm form = poly_ring(text, without_products()).left;
  BOOST_TEST_REQUIRE(form.size() == terms + 1);
  for (std::size_t k = 1; k <= terms; ++k) {
    BOOST_CHECK(form[k] == (Term{1000 * k, k}));
  }
}

BOOST_AUTO_TEST_CASE(a_long_product_is_a_balanced_tree) {
  // From left to right, the operands would have half a million coefficients in all.
  std::size_t coefficients = 0;
  const auto counting = [&](auto a, auto b) {
    coefficients += a.size() + b.size();
    return convolve(a, b);
  };
  BOOST_CHECK(poly_ring(repeated("(X+1)", 1000), {.product = counting}).left ==
              poly_ring("(X+1)^1000").left);
  BOOST_TEST(coefficients > 1000U);
  BOOST_TEST(coefficients < 15'000U);
}

BOOST_AUTO_TEST_CASE(the_syntax_of_integer_expressions_is_refused) {
  for (const char* text : {"3!", "3%2", "1_0", "1,0"}) {
    check_refused(text, NTTMUL_ERROR_ARGUMENT, 1, "expected an operator");
  }
  check_refused("sqrt(4)", NTTMUL_ERROR_ARGUMENT, 0, "function");
  check_refused("@a", NTTMUL_ERROR_ARGUMENT, 0, "found '@'");
  check_refused("0x1", NTTMUL_ERROR_ARGUMENT, 1, "expected an operator");
}

BOOST_AUTO_TEST_CASE(the_progress_of_all_the_conversions_rises_to_one) {
  const std::string text = repeated("7", 50'000) + "*X^2 - X + " + repeated("3", 20'000);
  double done = 0;
  const Options conversion{.progress = [&](double fraction) {
    BOOST_TEST(fraction >= done);
    done = fraction;
  }};
  const NormalForm form = poly_ring(text, {}, conversion).left;
  BOOST_TEST(std::exchange(done, 0) == 1);
  BOOST_TEST((to_string(form, conversion) == text));
  BOOST_TEST(done == 1);
}

BOOST_AUTO_TEST_CASE(every_kind_of_product_gets_the_options) {
  // A dense product, a power of a constant, a multiple, and a sparse product.
  for (const char* text : {"(X+1)^3000", "3^2000000", "(X+1)*3^2000000*5^2000000",
                           "(3^1000000*X^1000+X+1)*(5^1000000*X^777+1)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const auto fails = [&](const Options& options, nttmul_status status) {
      BOOST_CHECK_EXCEPTION((void)poly_ring(text, {}, options), Error,
                            [&](const Error& error) { return error.status() == status; });
    };
    fails({.memory_limit = 1000}, NTTMUL_ERROR_MEMORY_LIMIT);
    std::vector<double> reports;
    const auto record = [&](double fraction) { reports.push_back(fraction); };
    BOOST_CHECK(poly_ring(text, {}, {.threads = 2, .progress = record}).left ==
                poly_ring(text).left);
    BOOST_TEST(std::ranges::is_sorted(reports));
    BOOST_TEST(reports.back() == 1);
    BOOST_TEST(std::ranges::count_if(reports, [](double x) { return x > 0.5 && x < 1; }) > 10);
    reports.clear();
    fails(
        {.cancelled = [&] { return !reports.empty() && reports.back() > 0.6; }, .progress = record},
        NTTMUL_ERROR_CANCELLED);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
