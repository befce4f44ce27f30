// The real executable, run as its users run it.
#include "command/command.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <nttmul/nttmul.hpp>
#include <string>

#include "cores.hpp"

using namespace nttmul::test;

BOOST_FIXTURE_TEST_SUITE(command, Command)

BOOST_AUTO_TEST_CASE(operands_come_from_arguments_files_and_standard_input) {
  write("a", "-12\r\n");
  BOOST_TEST(output("nttmul mul 123456789 987654321") == "121932631112635269\n");
  BOOST_TEST(output("nttmul mul -1,000 -0x10") == "16000\n");
  BOOST_TEST(output("nttmul mul --to hex -- \u22123 +010") == "-0x1e\n");
  BOOST_TEST(output("nttmul mul -5 0") == "0\n");
  BOOST_TEST(output("echo 3 | nttmul mul @a @-") == "-36\n");
  BOOST_TEST(output("echo 1 2 | nttmul mul @- @- --join") == "144\n");
  check_contains(run("echo 10 55 | nttmul mul @- 1 --join").err, "warning: standard input: ");
  BOOST_TEST(output("nttmul mul ff 10 --from hex") == "4080\n");
  BOOST_TEST(output("nttmul mul 256 3 --to raw | nttmul mul @- 10 --from raw") == "7680\n");
}

BOOST_AUTO_TEST_CASE(large_products_match_gmp_under_every_option) {
  const mpz_class a = save("a", 20'000);
  const std::string expected = mpz_class(a * save("b", 13'000)).get_str() + '\n';
  for (const std::string options : {"", "--threads 3 --verify", "--threads 1 --memory 600K"}) {
    const Outcome outcome = run("nttmul mul @a @b " + options);
    BOOST_TEST((outcome.out == expected), options);
    BOOST_TEST(outcome.err == "");
  }
  check_fails("nttmul mul @a @b --memory 1k", "limit");
}

BOOST_AUTO_TEST_CASE(the_memory_limit_leaves_the_conversions_alone) {
  const mpz_class a = save("a", 50'000);
  BOOST_TEST((output("nttmul mul @a 3 --memory 1k") == mpz_class(3 * a).get_str() + '\n'));
}

BOOST_AUTO_TEST_CASE(errors_name_their_cause_and_exit_with_2) {
  write("half.txt", "\n1.5\n");
  check_fails("nttmul mul @half.txt 2", "half.txt:2:2: '.'");
  check_fails("nttmul mul 2 half.txt", "write @half.txt");
  check_fails("nttmul mul 2 1e9", "second operand:1:2: exponents");
  check_fails("nttmul mul @missing 2", "cannot read missing: No such file");
  check_fails("nttmul mul @. 2", "directory");
  check_fails("nttmul mul @- 2", "standard input:1:1");
  check_fails("nttmul mul -1 2 --to raw", "negative");
  check_fails("nttmul mul 1 2 --to octal", "decimal,gmp,hex,raw");
  check_fails("nttmul mul 1 2 --threads 0", "--threads");
  for (const std::string size : {"0", "-1", "1.5G", "2X", "99999999999E"}) {
    check_fails("nttmul mul 1 2 --memory " + size, "--memory");
  }
  check_fails("nttmul mul 1", "B is required");
  check_fails("nttmul mul 1 2 3", "not expected");
  check_fails("nttmul", "Usage");
  check_fails("nttmul compare 0", "from 1 to");
  check_fails("nttmul compare 99999999999999999999", "from 1 to");
  check_fails("nttmul run --", "name a program");
  check_fails("NTTMUL_BACKEND=abacus nttmul mul 1 2", "portable");
  check_fails("NTTMUL_THREADS=many nttmul info", "NTTMUL_THREADS");
}

BOOST_AUTO_TEST_CASE(an_output_file_keeps_its_mode_and_links_and_may_be_an_operand) {
  BOOST_TEST(output("umask 027; nttmul mul 6 7 -o r; stat -c %a r; cat r") == "640\n42\n");
  output("chmod 604 r; ln -s r link; nttmul mul @r 2 -o link; test -L link");
  BOOST_TEST(output("stat -c %a r; cat r; ls -A") == "604\n84\nlink\nr\n");
  BOOST_TEST(output("mkfifo pipe; nttmul mul 2 3 -o pipe & cat pipe; test -p pipe") == "6\n");
  BOOST_TEST(output("nttmul mul 2 3 -o /dev/stdout >>r; cat r") == "84\n6\n");
  check_fails("nttmul mul 2 3 -o missing/r", "cannot write missing/r: No such file");
}

BOOST_AUTO_TEST_CASE(a_failed_write_is_an_error_that_leaves_the_old_file) {
  save("a", 10'000);
  write("r", "old");
  check_fails("ulimit -f 8; nttmul mul @a @a -o r", "cannot write r: File too large");
  check_fails("nttmul mul @a 1.5 -o r", "fraction");
  BOOST_TEST(output("ls -A; cat r") == "a\nr\nold");
  check_fails("nttmul mul 2 3 >/dev/full", "No space left");
  check_fails("nttmul info >/dev/full", "cannot write standard output");
  check_contains(run("(nttmul mul @a @a; echo status $? >&2) | true").err, "Broken pipe\nstatus 2");
}

BOOST_AUTO_TEST_CASE(a_signal_leaves_no_partial_file) {
  write("r", "old");
  output("mkfifo pipe");
  // Opening the pipe returns once nttmul, with its output open, waits for the operand.
  const auto interrupt = [&](int signal, const std::string& environment) {
    const Outcome outcome = run("(exec 3>pipe; ls -A >../seen; kill -" + std::to_string(signal) +
                                " $$) & exec env " + environment + " nttmul mul @pipe 2 -o r");
    BOOST_TEST(outcome.status == -signal);
    BOOST_TEST(output("ls -A; cat r") == "pipe\nr\nold");
  };
  interrupt(SIGKILL, "");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    interrupt(signal, "NTTMUL_TEST_FAULT=named LD_PRELOAD=" NTTMUL_FAULTY_DISK);
    check_contains(read("../seen"), ".nttmul-");
  }
}

BOOST_AUTO_TEST_CASE(running_out_of_memory_is_an_error,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  check_fails("ulimit -v 200000; nttmul compare 4000000000 >/dev/null", "out of memory");
}

BOOST_AUTO_TEST_CASE(compare_reports_both_times_on_one_thread) {
  const Outcome outcome = run("NTTMUL_VERBOSE=1 NTTMUL_THREADS=5 nttmul compare 1,000,000");
  BOOST_TEST(outcome.status == 0);
  for (const char* part : {"back end  ", "threads   1\n", "1000000 bits", "mpz_mul ", "nttmul ",
                           "speed-up ", "the products are equal"}) {
    check_contains(outcome.out, part);
  }
  if (NTTMUL_ACCELERATOR) {
    check_contains(outcome.err, "took over 0 products");
  }
  check_contains(output("nttmul compare 1 --threads 2"), "threads   2\n");
}

BOOST_AUTO_TEST_CASE(compare_checks_and_times_every_operation) {
  for (const std::string name :
       {"div",          "prepared-div", "sqrt",      "pow",       "powmod",   "to-decimal",
        "from-decimal", "product",      "sum",       "floor-div", "ceil-div", "mod",
        "exact-div",    "gcd",          "gcdext",    "invert",    "lcm",      "cube-root",
        "factorial",    "fibonacci",    "primorial", "binomial"}) {
    const std::string report = output("nttmul compare 200,000 --operation " + name);
    for (const char* part : {"200000 bits\nGMP   ", "\nnttmul ", "\nthe results are equal\n"}) {
      check_contains(report, part);
    }
    check_contains(output("nttmul compare 1 --operation " + name), "are equal");
    check_contains(output("nttmul compare --help"), name);
  }
  check_fails("nttmul compare 100 --operation log", "to-decimal");
}

BOOST_AUTO_TEST_CASE(compare_without_a_size_prints_a_table) {
  const std::string table = output("nttmul compare --operation powmod");
  for (const char* part : {"nttmul   speed-up\n", " 100 ", " 1000 ", " 1000000 ", "are equal\n"}) {
    check_contains(table, part);
  }
}

BOOST_AUTO_TEST_CASE(compare_exits_with_1_if_the_results_differ) {
  const auto check = [&](const std::string& arguments, const std::string& verdict) {
    const Outcome outcome = run("ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=" NTTMUL_WRONG_GMP
                                " nttmul compare " +
                                arguments);
    BOOST_TEST_INFO_SCOPE(arguments << ": " << outcome.out << outcome.err);
    BOOST_TEST(outcome.status == (verdict.ends_with("DIFFER\n") ? 1 : 0));
    BOOST_TEST(outcome.out.ends_with(verdict));
  };
  check("9999", "the products are equal\n");
  check("10000", "THE PRODUCTS DIFFER\n");
  check("", "THE PRODUCTS DIFFER\n");
  check("1000000 --operation sqrt", "THE RESULTS DIFFER\n");
}

BOOST_AUTO_TEST_CASE(help_takes_a_subcommand_and_an_unknown_one_gets_the_nearest) {
  BOOST_TEST(output("nttmul help") == output("nttmul --help"));
  for (const std::string name : {"mul", "calc", "compare", "ring", "info", "run", "help"}) {
    BOOST_TEST(output("nttmul help " + name) == output("nttmul " + name + " --help"));
  }
  check_fails("nttmul multiply 2 3", "unknown subcommand 'multiply'; did you mean 'mul'?");
  check_fails("nttmul clac", "'calc'?");
  check_fails("nttmul RING x", "'ring'?");
  check_fails("nttmul help comp", "'compare'?");
  check_contains(output("nttmul help run"), "gmpy2, not the built-in int");
}

BOOST_AUTO_TEST_CASE(the_command_describes_itself) {
  BOOST_TEST(output("nttmul --version") == "nttmul " + std::string(nttmul::version()) + '\n');
  check_contains(output("nttmul --help"), "Examples:");
  check_contains(output("nttmul mul --help"), "nttmul mul @a.txt @b.txt");
  check_contains(output("nttmul run --help"), "nttmul run -- gp");
  const std::string info = output("NTTMUL_BACKEND=portable NTTMUL_THREADS=7 nttmul info");
  check_contains(info, "back end     portable\nthreads      7 ");
  check_contains(info, std::to_string(nttmul::max_limbs));
  const unsigned cores = nttmul::command::cores();
  check_contains(output("nttmul info"), "threads      " + std::to_string(std::min(cores, 1024U)) +
                                            " (cores: " + std::to_string(cores) + ")\n");
}

BOOST_AUTO_TEST_SUITE_END()
