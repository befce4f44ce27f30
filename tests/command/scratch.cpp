// nttmul mul --scratch, against the same command in memory.
#include <boost/test/unit_test.hpp>
#include <string>
#include <vector>

#include "command/command.hpp"
#include "staged/files.hpp"

using namespace nttmul::test;

namespace {

struct OnDisk : Command {
  OnDisk() { output("mkdir s"); }

  /// Both must end alike, in their status, their output and their errors.
  void check_same(const std::string& script, int status = 0) const {
    BOOST_TEST_INFO_SCOPE(script);
    const Outcome expected = run(script);
    const Outcome outcome = run(script + " --scratch s --memory 4M");
    BOOST_TEST(expected.status == status);
    BOOST_TEST(outcome.status == status);
    BOOST_TEST((outcome.out == expected.out));
    BOOST_TEST(outcome.err == expected.err);
    BOOST_TEST(output("ls -A s") == "");
  }
};

std::string hex_digits(std::size_t count) {
  return to_mpz(random_limbs(count / 16 + 2)).get_str(16).substr(0, count);
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(scratch, OnDisk)

BOOST_AUTO_TEST_CASE(raw_files_pipes_and_arguments_give_the_same_bytes) {
  write("a", bytes_of(random_limbs(100'000)).substr(3));
  write("b", bytes_of(run_limbs(70'000)) + std::string(9, '\0'));
  write("zero", std::string(20, '\0'));
  for (const char* to : {"raw", "hex"}) {
    define("to", to);
    for (const std::string operands :
         {"@a @b", "@a @a", "@b 12,345", "0 @a", "@zero @a", "-5 @zero"}) {
      check_same("nttmul mul --from raw --to $to " + operands);
    }
    check_same("cat a | nttmul mul @- @b --from raw --to $to");
    check_same("cat a | nttmul mul @- @- --from raw --to $to");
    output(
        "job() { nttmul mul @a @b --from raw --to $to \"$@\"; }; job -o e; job -o r --scratch s "
        "--memory 4M --threads 3 --verify; cmp e r");
  }
  check_same("nttmul mul @a -1 --from raw --to hex");
  check_same("nttmul mul @a -1 --from raw --to raw", 2);
  check_same("nttmul mul @a @missing --from raw --to raw", 2);
  check_same("nttmul mul @a @- --from raw --to raw", 2);
}

BOOST_AUTO_TEST_CASE(a_closed_standard_stream_is_not_mistaken_for_a_scratch_file) {
  check_same("exec >&-; nttmul mul 3 5 --to hex", 2);
  check_fails("nttmul mul @- 5 --to hex -o r --scratch s <&-",
              "standard input: Bad file descriptor");
}

BOOST_AUTO_TEST_CASE(hex_streams_in_every_form_that_is_read_in_memory) {
  // The lengths lie around the parts in which text and bytes are taken.
  for (const std::size_t count : {1, 2, 131'070, 262'144, 262'145, 700'001}) {
    write("a", "-0x" + std::string(count % 3, '0') + hex_digits(count) + "\r\n");
    write("b", hex_digits(count + 1));
    check_same("nttmul mul @a @b --from hex --to hex");
    check_same("nttmul mul @a @a --to raw");
  }
  output(
      "fold -w 61 b >lines; sed 's/^/  /; s/$/\\\\/; $ s/.$//' lines >wrapped; sed 's/..../&_/g' b "
      ">grouped");
  output("iconv -f UTF-8 -t UTF-16 lines >wide; printf ' 0x000\\n' >zero");
  for (const std::string file : {"lines --join", "wrapped", "grouped", "wide --join", "zero"}) {
    check_same("nttmul mul --from hex --to hex 1 @" + file);
  }
}

BOOST_AUTO_TEST_CASE(errors_in_hex_have_the_same_place_and_cause) {
  const std::string digits = hex_digits(300'000);
  const std::vector<std::string> texts{digits + "g",
                                       digits + "\n" + digits,
                                       "\n\n" + digits + "\\\n" + digits + ".5",
                                       digits + "_",
                                       "  ",
                                       std::string("\xFF\xFE"
                                                   "1\0\0\xD8",
                                                   6)};
  for (const std::string& text : texts) {
    write("a", text);
    check_same("nttmul mul @a 3 --from hex --to hex", 2);
  }
}

BOOST_AUTO_TEST_CASE(decimal_and_bad_directories_are_refused_with_the_reason) {
  write("a", "1234\n");
  check_fails("nttmul mul @a 2 --to hex --scratch s",
              "a: --scratch cannot read decimal, as converting");
  check_fails("nttmul mul 3 2 --scratch s",
              "needs the whole number in memory; use --to raw or --to hex");
  check_fails("nttmul mul 3 2 --to hex --scratch t", "a scratch file in t: No such file");
  check_fails("nttmul mul 3 2 --to hex --scratch a", "a scratch file in a: Not a directory");
  write("a", bytes_of(random_limbs(100'000)));
  check_fails("nttmul mul @a @a --from raw --to raw --scratch s --memory 100K", "needs at least");
}

BOOST_AUTO_TEST_CASE(a_product_that_does_not_fit_the_memory_names_the_option) {
  write("a", bytes_of(random_limbs(100'000)));
  check_fails("nttmul mul @a @a --from raw --to raw --memory 1k", "--scratch DIR");
  check_fails("truncate -s 8T sparse; nttmul mul @sparse 3 --from raw --to raw", "--scratch DIR");
}

BOOST_AUTO_TEST_CASE(it_runs_under_an_address_space_limit_that_the_operands_exceed,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  write("a", bytes_of(random_limbs(6'000'000)));
  const std::string job = "nttmul mul @a @a --from raw --to raw --threads 2 -o ";
  output(job + "e");
  check_fails("ulimit -v 40960; " + job + "r", "out of memory; --scratch DIR");
  check_fails(
      "truncate -s 100G big; echo >>big; ulimit -v 40960; nttmul mul @big @big --from raw --to raw "
      "--scratch s",
      "the limit is set by the address-space limit");
  output("ulimit -v 40960; " + job + "r --scratch s --memory 40M && cmp e r");
  output("ulimit -v 40960; " + job + "by_default --scratch s && cmp e by_default");
}

BOOST_AUTO_TEST_SUITE_END()
