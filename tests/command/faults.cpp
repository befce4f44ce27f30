// A product on a disk that fails, or in a process that is ended: never a wrong product, a damaged
// output or a file left behind.
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <string>

#include "command/command.hpp"
#include "staged/files.hpp"

using namespace nttmul::test;

namespace {

struct FaultyDisk : Command {
  FaultyDisk() {
    write("a", bytes_of(random_limbs(250'000)));
    write("b", bytes_of(random_limbs(240'001)).substr(3));
    write("r", "old");
    output("mkdir s");
  }

  static std::string with(const std::string& fault, long at) {
    return "export NTTMUL_TEST_FAULT=" + fault + " NTTMUL_TEST_AT=" + std::to_string(at) +
           " LD_PRELOAD=" NTTMUL_FAULTY_DISK "; exec ";
  }

  static std::string job(const std::string& fault, long at = 0, const std::string& to = "raw") {
    return with(fault, at) + "nttmul mul @a @b --from raw --to " + to +
           " -o r --scratch s --memory 6M --threads 2";
  }

  /// Of the whole job. The first pass has the first tenth of them, and the last the last half.
  [[nodiscard]] long writes(const std::string& to = "raw") const {
    const long count = std::stol(run(job("count", 0, to)).err);
    write("r", "old");
    return count;
  }

  void check_untouched() const {
    BOOST_TEST(output("ls -A . s; cat r") == ".:\na\nb\nr\ns\n\ns:\nold");
  }

  void check_right() const {
    BOOST_TEST((read("r") == raw_product(read("a"), read("b"))));
    write("r", "old");
    check_untouched();
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(faulty_disk, FaultyDisk)

BOOST_AUTO_TEST_CASE(short_and_interrupted_transfers_are_completed) {
  for (const char* faults : {"short", "short,named"}) {
    output(job(faults));
    check_right();
  }
}

BOOST_AUTO_TEST_CASE(direct_io_uses_no_memory_that_a_fork_would_share,
                     *boost::unit_test::precondition([](auto) {
                       return Shell().run("dd if=/dev/zero of=x count=1 oflag=direct").status == 0;
                     })) {
  write("a", bytes_of(random_limbs(scaled(3'000'000, 1'000'000))).substr(3));
  const Outcome outcome =
      run(with("forks", 0) + "nttmul mul @a @a --from raw --to raw -o r --scratch s --memory 32M");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(std::stol(outcome.err) > 0);
}

BOOST_AUTO_TEST_CASE(free_space_is_checked_before_anything_is_written) {
  output("nttmul mul @a 1 --from raw --to hex -o ../x");
  for (const std::string& script :
       {job("small,count"),
        with("small,count", 0) + "nttmul mul @../x 3 --to hex -o r --scratch s"}) {
    const Outcome outcome = run(script);
    BOOST_TEST(outcome.status == 2);
    check_contains(outcome.err, "not enough disk space for a scratch file in s and r: ");
    BOOST_TEST(outcome.err.ends_with(" are free\n0\n"), outcome.err);
    check_untouched();
  }
}

BOOST_AUTO_TEST_CASE(a_full_or_failing_disk_is_an_error_in_every_pass) {
  for (const char* to : {"raw", "hex"}) {
    const long all = writes(to);
    for (const long at : {1L, all / 10, all / 2, all}) {
      check_fails(job("full", at, to), "No space left on device");
      check_fails(job("unreadable,named", at / 2, to), "cannot read");
      check_untouched();
    }
  }
  check_fails(job("unsynced"), "cannot write r: Input/output error");
  check_untouched();
}

BOOST_AUTO_TEST_CASE(a_corrupted_scratch_block_is_an_error_and_never_a_wrong_product) {
  const long all = writes();
  check_fails(job("lost", 1), "verification failed");
  // One bit is misread, in the second pass.
  for (const long at : {all / 12, all / 8}) {
    check_fails(job("misread", at), "verification failed");
  }
  check_untouched();
}

BOOST_AUTO_TEST_CASE(copies_of_hex_and_of_pipes_are_checked_too) {
  output(
      "nttmul mul @a 1 --from raw --to hex -o ../x; nttmul mul @b 1 --from raw --to hex -o ../y");
  const std::string expected = output("nttmul mul @../x @../y --to hex");
  for (const std::string operands : {"@../x @../y", "@- @b --from raw <a"}) {
    const auto job = [&](const std::string& fault, long at) {
      return run(with(fault, at) + "nttmul mul " + operands + " --to hex --scratch s");
    };
    const long all = std::stol(job("count", 0).err);
    // All fits the memory, so every write is to a copy of an operand or of the product.
    for (long at = 1; at <= all; at += scaled(3, 11)) {
      const Outcome outcome = job("lost", at);
      BOOST_TEST((outcome.status == 2 || outcome.out == expected), operands << ", write " << at);
    }
    check_contains(job("misread", all).err,
                   "verification failed: a scratch file in s was corrupted");
  }
}

BOOST_AUTO_TEST_CASE(no_byte_that_is_misread_at_the_end_reaches_the_product) {
  output(job("misread", writes() - 20));
  check_right();
}

BOOST_AUTO_TEST_CASE(an_operand_that_grows_is_an_error_in_either_format) {
  check_fails(job("grow", 1),
              "a changed while it was in use: its size went from 2000000 to 8388608");
  output("nttmul mul @b 1 --from raw --to hex -o a");
  check_fails(with("grow", 1) + "nttmul mul @a 3 --to raw -o r --scratch s", "a changed while");
  check_untouched();
}

BOOST_AUTO_TEST_CASE(ctrl_c_and_sigkill_leave_nothing_at_any_time) {
  for (const char* to : {"raw", "hex"}) {
    const long all = writes(to);
    for (const long at : {1L, all / 10, all / 2, all * 3 / 4}) {
      BOOST_TEST(run(job("kill", at, to)).status == -SIGKILL);
      BOOST_TEST(run(job("interrupt", at, to)).status == -SIGINT);
      BOOST_TEST(run(job("interrupt,named", at, to)).status == -SIGINT);
      check_untouched();
    }
  }
}

BOOST_AUTO_TEST_CASE(where_every_file_has_a_name_sigkill_leaves_only_the_hidden_output) {
  BOOST_TEST(run(job("kill,named", 5)).status == -SIGKILL);
  output("rm .nttmul-*");
  check_untouched();
}

BOOST_AUTO_TEST_SUITE_END()
