#include <boost/test/unit_test.hpp>
#include <string>

#include "command/shell.hpp"

namespace nttmul::test {
namespace {

struct Ring : Shell {
  Ring() { define("nttmul", NTTMUL_COMMAND); }

  /// Status 2 must come with `text` on standard error; the others print exactly `text`.
  void check(const std::string& arguments, int status, const std::string& text,
             const std::string& before = "") const {
    BOOST_TEST_INFO_SCOPE(arguments);
    const Outcome outcome = run(before + "\"$nttmul\" ring " + arguments);
    BOOST_TEST(outcome.status == status);
    BOOST_TEST(outcome.out == (status == 2 ? "" : text + '\n'));
    if (status == 2) {
      check_contains(outcome.err, text);
    }
  }
};

BOOST_FIXTURE_TEST_SUITE(ring_command, Ring)

BOOST_AUTO_TEST_CASE(the_exit_status_is_the_answer) {
  check("'(X-1)*(X+1) = X^2-1'", 0, "holds");
  check("'(x+1)^2 = x^2 + 1'", 1,
        "fails: the coefficient of X^1 is 2 on the left and 0 on the right");
  check("'(2X - 1)**3' --method ntt --threads 2", 0, "8*X^3 - 12*X^2 + 6*X - 1");
  check("'X + Y'", 2, "expression:1:5: 'Y' is a second variable");
}

BOOST_AUTO_TEST_CASE(the_answer_keeps_the_name_of_the_variable) {
  check("'(n+1)²'", 0, "n^2 + 2*n + 1");
  check("'t = 2t'", 1, "fails: the coefficient of t^1 is 1 on the left and 2 on the right");
  check_contains(run("$nttmul ring '(ab)^2 = ab^2'").err, "warning: 'ab' is read as one variable");
  check_contains(run("$nttmul ring '(x2+1)^2'").err, "'x2'");
  BOOST_TEST(run("$nttmul ring 'mu^2'").err == "");
}

BOOST_AUTO_TEST_CASE(memory_sets_the_limit_on_the_size) {
  // The estimate assumes that nothing cancels, so this takes no memory.
  const std::string large = "'(x-x+1)^200000'";
  check(large, 2, "exceeds the limit of 1073741824; --memory raises it");
  check(large + " --memory 16G", 0, "1");
  check("'(x+1)^1000' --memory 1K", 2, "limit of 1024");
  check("'x^(10^9)'", 2, "--memory raises it");
  check("'x^(10^9)' --memory 10G", 0, "X^1000000000");
  check("x --memory 0", 2, "--memory");
}

BOOST_AUTO_TEST_CASE(an_expression_may_start_with_a_minus) {
  check("'-X + 1 = 1 - X'", 0, "holds");
  check("'-(x+1)^2' --threads 1", 0, "-X^2 - 2*X - 1");
  check("-2X", 0, "-2*X");
  check("-- -X", 0, "-X");
}

BOOST_AUTO_TEST_CASE(files_and_standard_input_are_read) {
  write("good", "\xef\xbb\xbf(X+1)^2 =\r\n  X^2 + 2X + 1\r\n");
  write("bad", "X +\n  1.5\n");
  check("@good", 0, "holds");
  check("@- < good", 0, "holds");
  check("@bad", 2, "bad:2:4:");
  check("@absent", 2, "absent");
  check("good", 2, "write @good");
  check("@-", 2, "standard input:1:2: this looks like an exponent", "printf ' 2\\nx  + 1\\n' | ");
}

BOOST_AUTO_TEST_CASE(wrong_arguments_are_errors) {
  check("", 2, "one EXPRESSION");
  check("X = X", 2, "in quotes");
  check("X --fast", 2, "options");
  check("--fast", 2, "not expected: --fast");
  check("--thread=4", 2, "not expected");
  check("--x=x", 0, "holds");
  check("X --method guess", 2, "guess");
  check("X --precision 50", 2, "--method interval");
}

BOOST_AUTO_TEST_CASE(oversized_input_is_refused_in_little_memory) {
  // Sanitizers reserve terabytes of address space.
  const std::string limited = NTTMUL_SANITIZED ? "" : "ulimit -v 65536; ";
  write("deep", std::string(100'000, '('));
  check("'X^99999999999'", 2, "expression:1:2: the degree", limited);
  check("'(X+1)^1000000000'", 2, "expression:1:6: the degree", limited);
  check("@deep", 2, "deep:1:10001: parentheses", limited);
}

BOOST_AUTO_TEST_CASE(the_interval_method_decides_or_says_why_not) {
#if NTTMUL_CERTIFIED
  check("--method interval '(X-1)*(X+1) = X^2-1'", 0, "holds");
  check("--method interval --precision 64 '(X+1000)^2'", 0, "X^2 + 2000*X + 1000000");
  check("--method interval --precision 8 '(X+1000)^2'", 2, "undecided");
  check("--method interval --precision 0 X", 2, "--precision");
  check("--method interval '(X+1)^50000'", 2, "estimated size");
#else
  check("--method interval X", 2, "-Dcertified=enabled");
#endif
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
