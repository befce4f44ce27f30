// Each read and each write of a command goes wrong in turn, in each way. Every run gives the right
// file, or an error with the old file intact. tests/mpi/sweep_test.cpp does the same over MPI.
#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <filesystem>
#include <string>

#include "command/command.hpp"
#include "command/transfer_fault.h"
#include "staged/files.hpp"

using namespace nttmul::test;

namespace {

struct Sweep : Command {
  Sweep() {
    write("r", old);
    output("mkdir s");
  }

  struct Tally {
    long runs = 0;
    long errors = 0;
  };

  /// The job is a command that writes the file r. A light run takes some of the transfers.
  Tally sweep(int fault, const std::string& job, const std::string& expected) const {
    const std::string names = output("ls -A . s");
    const std::string a = read("a");
    Tally tally;
    for (std::size_t number = 1;; number += light() ? uniform(1, 1 + number / 2) : 1) {
      BOOST_TEST_INFO_SCOPE(job << ": fault " << fault << " in transfer " << number);
      const Outcome outcome =
          run("export LD_PRELOAD=" NTTMUL_TRANSFER_FAULT " NTTMUL_TEST_TRANSFER='" +
              std::to_string(fault) + ' ' + std::to_string(number) + "'; exec " + job);
      BOOST_TEST_REQUIRE((outcome.status == 0 || outcome.status == 2), outcome.err);
      BOOST_TEST_REQUIRE((read("r") == (outcome.status == 0 ? expected : old)), outcome.err);
      BOOST_TEST_REQUIRE((outcome.status == 0 || outcome.err.starts_with("nttmul: ")));
      write("r", old);
      if (fault == file_is_truncated) write("a", a);
      if (!std::filesystem::remove(path("../struck"))) {
        BOOST_TEST(outcome.status == 0);
        break;
      }
      ++tally.runs;
      tally.errors += outcome.status == 0 ? 0 : 1;
    }
    BOOST_TEST(output("ls -A . s") == names);
    BOOST_TEST(tally.runs > 0, job);
    return tally;
  }

  /// Returns the number of runs.
  long sweep_every_fault(const std::string& job, const std::string& expected) const {
    long runs = 0;
    for (const int fault : {int{transfer_is_short}, EINTR, EIO, ENOSPC, EAGAIN}) {
      const Tally tally = sweep(fault, job, expected);
      const bool passes = fault == transfer_is_short || fault == EINTR;
      BOOST_TEST((tally.errors == 0) == passes, job << ": fault " << fault);
      runs += tally.runs;
    }
    return runs;
  }

  /// Saves raw operands, and returns their product.
  [[nodiscard]] std::string save_raw(std::size_t a_limbs, std::size_t b_limbs) const {
    write("a", bytes_of(random_limbs(a_limbs)).substr(3));
    write("b", bytes_of(random_limbs(b_limbs)));
    return raw_product(read("a"), read("b"));
  }

  /// The option for too little memory for one pass, but enough to keep the transfers few.
  [[nodiscard]] std::string three_pass_memory(const std::string& job) const {
    return " --memory " + std::to_string(named_limit(job + " --memory 1") * 9 / 5);
  }

  const std::string old = std::string(150'000, 'o');
  const std::string raw_job = "nttmul mul @a @b --from raw --to raw -o r";
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(each_transfer, Sweep)

BOOST_AUTO_TEST_CASE(of_mul_may_fail) {
  const std::string product = save_raw(20'000, 9'000);
  sweep_every_fault(raw_job, product);
  sweep_every_fault("nttmul mul @- @b --from raw --to raw -o r --verify <a", product);
}

BOOST_AUTO_TEST_CASE(of_calc_may_fail) {
  const mpz_class a = save("a", 8'000);
  const mpz_class b = save("b", 100);
  sweep_every_fault("nttmul calc '@a * @b - 1' -o r", mpz_class(a * b - 1).get_str() + '\n');
}

BOOST_AUTO_TEST_CASE(of_a_product_on_disk_may_fail) {
  const std::string product = save_raw(12'000, 11'900);
  const std::string job = raw_job + " --scratch s --threads 2";
  const long in_one_pass = sweep_every_fault(job, product);
  BOOST_TEST(sweep_every_fault(job + three_pass_memory(job), product) > in_one_pass);
}

BOOST_AUTO_TEST_CASE(of_the_copies_on_disk_may_fail) {
  const mpz_class a = save("a", 17'000, 16);
  sweep_every_fault("nttmul mul @a 3 --from hex --to hex -o r --scratch s",
                    "0x" + mpz_class(3 * a).get_str(16) + '\n');
}

BOOST_AUTO_TEST_CASE(of_a_file_that_is_written_in_place_may_fail) {
  output("ln r other");
  for (const std::size_t limbs : {5'000, 30'000}) {  // shorter than the old file, and longer
    const std::string product = save_raw(limbs, 5);
    sweep_every_fault(raw_job, product);
    sweep(write_is_lost, raw_job + " --verify", product);
  }
}

BOOST_AUTO_TEST_CASE(may_be_a_write_that_is_lost_and_verify_notices) {
  const std::string product = save_raw(12'000, 11'900);
  const std::string on_disk = raw_job + " --scratch s --verify";
  for (const std::string& job :
       {raw_job + " --verify", on_disk, on_disk + three_pass_memory(on_disk),
        std::string("nttmul calc '@a * @b' --from raw --to raw -o r "
                    "--verify")}) {
    BOOST_TEST(sweep(write_is_lost, job, product).errors > 0, job);
  }
  const std::string hex = "nttmul mul @a @b --from raw --to hex --scratch s";
  BOOST_TEST(sweep(write_is_lost, hex + " -o r --verify", output(hex)).errors > 0);
}

BOOST_AUTO_TEST_CASE(may_find_an_operand_cut_short) {
  static_cast<void>(save_raw(30'000, 1));
  for (const char* job :
       {"nttmul mul @a 1 --from raw --to raw -o r", "nttmul calc @a --from raw --to raw -o r",
        "nttmul mul @- 1 --from raw --to raw -o r <a"}) {
    for (const int fault : {file_is_truncated, read_finds_the_end}) {
      BOOST_TEST(sweep(fault, job, read("a")).errors > 0, job);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
