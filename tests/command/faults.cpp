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

  static std::string job(const std::string& fault, long at = 0, const std::string& to = "raw") {
    return "export NTTMUL_TEST_FAULT=" + fault + " NTTMUL_TEST_AT=" + std::to_string(at) +
           " LD_PRELOAD=" NTTMUL_FAULTY_DISK "; exec nttmul mul @a @b --from raw --to " + to +
           " -o r --scratch s --memory 6M";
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

BOOST_AUTO_TEST_CASE(free_space_is_checked_before_anything_is_written) {
  const Outcome outcome = run(job("small,count"));
  BOOST_TEST(outcome.status == 2);
  check_contains(outcome.err, "not enough disk space for a scratch file in s and r: ");
  BOOST_TEST(outcome.err.ends_with(" are free\n0\n"), outcome.err);
  check_untouched();
}

BOOST_AUTO_TEST_CASE(a_full_or_failing_disk_is_an_error_in_every_pass) {
  for (const char* to : {"raw", "hex"}) {
    const long all = writes(to);
    for (const long at : {1L, all / 10, all / 2, all}) {
      check_fails(job("full", at, to), "No space left on device");
      check_fails(job("unreadable,named", at * 3 / 4, to), "cannot read");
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
