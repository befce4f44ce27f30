// What calc says that an expression needs, against what it does need.
#include <malloc.h>

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <fstream>
#include <string>

#include "expression/calc.hpp"
#include "process/usage.hpp"
#include "support/child.hpp"
#include "support/memory_limit.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using detail::calculate;

/// The limit that the error names, or 0 if this one is enough.
std::size_t limit_named(const std::string& text, const Options& options,
                        const mpz_class& expected) {
  try {
    BOOST_TEST((calculate(text, {.arithmetic = options}) == expected));
    return 0;
  } catch (const ExpressionError& error) {
    BOOST_TEST_REQUIRE(error.status() == NTTMUL_ERROR_MEMORY_LIMIT, error.what());
    return least_in(error.what());
  }
}

/// Each n becomes the number.
std::string with_size(std::string text, std::size_t n) {
  for (std::size_t at = 0; (at = text.find('n', at)) != text.npos;) {
    text.replace(at, 1, std::to_string(n));
  }
  return text;
}

/// The lowest max_bytes at which the expression is started.
std::size_t estimated_bytes(const std::string& text) {
  struct Started {};
  std::size_t low = 0;
  for (std::size_t step = std::size_t{1} << 32; step != 0; step /= 2) {
    try {
      calculate(text, {.max_bytes = low + step, .starting = [](auto) { throw Started{}; }});
    } catch (const ExpressionError&) {
      low += step;
    } catch (const Started&) {
      continue;
    }
  }
  return low + 1;
}

/// Sanitizers and emulators take memory of their own.
bool can_measure(boost::unit_test::test_unit_id /*unit*/) { return !NTTMUL_SANITIZED && !light(); }

}  // namespace

BOOST_AUTO_TEST_SUITE(calc_memory)

BOOST_AUTO_TEST_CASE(the_limit_that_an_error_names_is_the_least_for_the_whole_expression) {
  for (const char* form :
       {"(n/4)!", "3^n * 5^(2*n)", "(3^n)^3 + 7^n", "7^(2*n) / 3^n", "sqrt(2 * 10^(2*n))",
        "3^n + 11^(3*n) % 5^n", "powmod(5^n, 5, 7^n + 2)", "(n/9)! + (n/3)!"}) {
    const std::string text =
        with_size(form, uniform(1, 2) * scaled(600'000, 60'000) + uniform(0, 999));
    BOOST_TEST_INFO_SCOPE(text);
    const mpz_class expected = calculate(text, {});
    const unsigned threads = uniform(1, 3);
    const std::size_t least = limit_named(text, {threads, 1}, expected);
    BOOST_TEST_REQUIRE(least > 1U);
    BOOST_TEST(limit_named(text, {threads, least}, expected) == 0U);
    BOOST_TEST(limit_named(text, {threads, least - 1}, expected) == least);
  }
}

BOOST_AUTO_TEST_CASE(it_is_enough_where_sizes_depend_on_values) {
  for (const char* form :
       {"(7^n % 5^n)^6", "(3^n - 3^n + 5^n) * (n/2)!", "gcd(6^n, 9^n)^5",
        "3^n + gcd(7^n, 7^n + 2^(n/2))", "3^n + gcd(11^(3*n), 5^(n/9) * 2^n)",
        "3^n + 7^(9*n) % (5 * 2^n)", "3^n + 7^(4*n) / gcd(7^(4*n), 7^(2*n) * 2^(6*n))",
        "3^n + (2^(64*n/9)) % 5^(n*5/4) * 3", "3^n + sqrt(2^(128*(n/9)) + 1)",
        "(3^n + 2^(128*(n/9))) % (2^(64*(n/9)) + 1)"}) {
    const std::string text = with_size(form, scaled(300'000, 60'000) + uniform(0, 999));
    BOOST_TEST_INFO_SCOPE(text);
    const mpz_class expected = calculate(text, {});
    const std::size_t least = limit_named(text, {.memory_limit = 1}, expected);
    BOOST_TEST_REQUIRE(least > 1U);
    BOOST_TEST(limit_named(text, {.memory_limit = least}, expected) == 0U);
  }
}

BOOST_AUTO_TEST_CASE(the_estimate_is_a_lower_bound_and_near_the_peak,
                     *boost::unit_test::precondition(can_measure)) {
  for (const char* form :
       {"(2^n - 1) * (2^n - 3)", "3^n", "(n/12)!", "(2^(2*n) - 1) / (2^n - 3)", "sqrt(2^(2*n) - 3)",
        "powmod(2^n - 5, 3, 2^n - 3)", "powmod(2, 2, 2^n - 3)", "powmod(3, 2*n, 2^n - 3)",
        "(2^(2*n) - 1) % 2^n", "powmod(2^n - 5, 1, 2^n - 3)"}) {
    const std::string text = with_size(form, 100'000'000);
    const std::size_t estimate = estimated_bytes(text);
    const std::string failure = failure_in_child([&] {
      release_memory();
      mallopt(M_PERTURB, 0);  // which Meson sets, and which touches every block
      std::ofstream("/proc/self/clear_refs") << 5;  // which resets the peak
      const std::size_t before = own_memory("VmRSS:");
      calculate(text, {});
      const std::size_t peak = own_memory("VmHWM:") - before;
      require(estimate <= peak && peak <= 2 * estimate,
              text + ": the estimate is " + std::to_string(estimate) + " and the peak " +
                  std::to_string(peak));
    });
    BOOST_TEST(failure.empty(), text << ": " << failure);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
