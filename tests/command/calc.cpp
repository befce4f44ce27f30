// nttmul calc, run as its users run it. Its language is tested in tests/expression.
#include <boost/test/unit_test.hpp>
#include <string>

#include "command/command.hpp"

using namespace nttmul::test;

BOOST_FIXTURE_TEST_SUITE(calc_command, Command)

BOOST_AUTO_TEST_CASE(an_expression_may_start_with_a_minus) {
  write("a", "4");
  for (const std::string text : {"-2^2", "'-(1+3)'", "'-sqrt(16)'", "'-gcd(4, 8)'", "-@a", "'- 4'",
                                 "--4-8", "-- -@a", "\u22124"}) {
    BOOST_TEST(output("nttmul calc " + text) == "-4\n", text);
    BOOST_TEST(output("nttmul calc --to hex " + text) == "-0x4\n", text);
  }
  BOOST_TEST(output("nttmul calc '-(4)' -o r --threads 1; cat r") == "-4\n");
}

BOOST_AUTO_TEST_CASE(files_are_read_as_mul_reads_them) {
  write("a", "\uFEFF1,200\r\n");
  write("b c", "-0x12\n");
  BOOST_TEST(output(R"x(nttmul calc 'gcd(@a,@"b c") + @a / @"b c"')x") == "-60\n");
  BOOST_TEST(output("echo 1 2 | nttmul calc --join '@- * @- + gcd(@-,8)'") == "148\n");
  BOOST_TEST(output("echo ff | nttmul calc --from hex '@- + 10'") == "265\n");
  BOOST_TEST(output("nttmul calc 2^16 --to raw | nttmul calc --from raw '@- - 1'") == "65535\n");
  BOOST_TEST(output("nttmul calc '@a + 1' -o a; cat a") == "1201\n");
}

BOOST_AUTO_TEST_CASE(large_results_match_gmp_under_every_option) {
  const mpz_class a = save("a", 30'000);
  const mpz_class b = save("b", 13'000);
  const mpz_class expected =
      a * b / (1 - b) + sqrt(a) - a % b + b * b * b + mpz_class::factorial(50'000);
  for (const std::string options : {"", "--threads 3 --verify", "--threads 1 --memory 64M"}) {
    const Outcome outcome =
        run("nttmul calc '@a * @b / (1 - @b) + sqrt(@a) - @a % @b + @b ^ 3 + 50000!' " + options);
    BOOST_TEST((outcome.out == expected.get_str() + '\n'), options);
    BOOST_TEST(outcome.err == "");
  }
  check_fails("nttmul calc '@a * @b' --memory 1k", "expression:1:6: ");
}

BOOST_AUTO_TEST_CASE(the_memory_limit_that_an_error_names_is_enough) {
  const std::string job = "nttmul calc '200000! * 3^2000000' --to hex";
  const std::string least = std::to_string(named_limit(job + " --memory 1"));
  BOOST_TEST((output(job + " --memory " + least) == output(job)));
}

BOOST_AUTO_TEST_CASE(a_mersenne_prime_has_all_its_digits) {
  output("nttmul calc '2^6972593-1' -o prime.txt");
  BOOST_TEST((read("prime.txt") == mpz_class((mpz_class(1) << 6972593) - 1).get_str() + '\n'));
}

BOOST_AUTO_TEST_CASE(errors_give_their_place_and_cause_and_leave_the_output_file) {
  write("r", "old");
  write("a.txt", "\n1.5");
  const auto check = [&](const std::string& arguments, const std::string& message) {
    check_fails("nttmul calc -o r " + arguments, message);
  };
  check("'1 + 1/0'", "expression:1:6: division by zero");
  check("'1 +\n sqrt(-1)'", "expression:2:2: a negative number has no square root");
  check("'2 *'", "expression:1:4: expected a number");
  check("'1 + @missing'", "expression:1:5: cannot read missing: No such file");
  check("'@a.txt*2'", "put a space after a file's name");
  check("'1 + @a.txt'", "a.txt:2:2: '.'");
  check("a.txt", "write @a.txt");
  check("'9^9^9^9'", "expression:1:2: the result is too large");
  check("'(10^12)!'", "expression:1:8: the result is too large");
  check("-1 --to raw", "negative");
  check("1 + 2", "one EXPRESSION, in quotes");
  check("", "one EXPRESSION");
  BOOST_TEST(output("ls -A; cat r") == "a.txt\nr\nold");
}

BOOST_AUTO_TEST_CASE(the_limits_of_the_process_count_the_output_too,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  const std::string limited = "ulimit -v 150000; nttmul calc --threads 1 ";
  check_fails(limited + "'3^(10^9)'", "(ulimit -v) allows");
  check_fails(limited + "'2^(3*10^8)'", "writing it needs");
  BOOST_TEST(output(limited + "'2^(3*10^8)' --to raw | wc -c") == "37500001\n");
  check_fails("ulimit -d 150000; nttmul calc '(10^8)!'", "(ulimit -d) allows");
}

BOOST_AUTO_TEST_CASE(the_help_has_examples) {
  check_contains(output("nttmul calc --help"), "nttmul calc '2^136279841-1' -o prime.txt");
}

BOOST_AUTO_TEST_SUITE_END()
