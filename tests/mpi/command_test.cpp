// nttmul-mpi, under mpirun.
#include <boost/test/unit_test.hpp>
#include <nttmul/nttmul.hpp>
#include <string>

#include "command/shell.hpp"
#include "staged/files.hpp"

using namespace nttmul::test;

namespace {

struct Launcher : Shell {
  Launcher() {
    define("mpirun", NTTMUL_MPIRUN);
    define("command", NTTMUL_MPI_COMMAND);
    define("faulty", NTTMUL_FAULTY_DISK);
    write("a", bytes_of(random_limbs(60'000)).substr(5));
    write("b", bytes_of(run_limbs(45'000)) + std::string(11, '\0'));
    write("r", "old");
  }

  /// Each rank reports its own status, so that mpirun does not end the others first.
  void check_fails(const std::string& first, const std::string& second,
                   const std::string& message) const {
    const std::string report = "; echo $?'";
    const Outcome outcome = run("export command faulty; $mpirun -n 1 sh -c '" + first + report +
                                " : -n 2 sh -c '" + second + report);
    BOOST_TEST_INFO_SCOPE(second);
    BOOST_TEST(outcome.out == "2\n2\n2\n");
    check_contains(outcome.err, message);
    BOOST_TEST(outcome.err.find("nttmul-mpi: ") == outcome.err.rfind("nttmul-mpi: "));
    BOOST_TEST(output("ls -A | grep -v other; cat r") == "a\nb\nr\nold");
  }

  void check_fails(const std::string& script, const std::string& message) const {
    check_fails(script, script, message);
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(mpi_command, Launcher)

BOOST_AUTO_TEST_CASE(a_file_from_mpz_out_raw_gets_one_warning) {
  write("a", std::string("\0\0\0\1\5", 5));
  const Outcome outcome = run("$mpirun -n 2 $command a a -o r");
  BOOST_TEST(outcome.status == 0);
  check_contains(outcome.err, "nttmul-mpi: warning: a is read as raw bytes");
  BOOST_TEST(outcome.err.find("warning") == outcome.err.rfind("warning"));
}

BOOST_AUTO_TEST_CASE(any_number_of_ranks_writes_gmps_product) {
  for (const int ranks : {1, 2, 3, 4, 7}) {
    output("$mpirun -n " + std::to_string(ranks) + " $command a b -o r --threads 2");
    BOOST_TEST((read("r") == raw_product(read("a"), read("b"))), ranks << " ranks");
  }
  BOOST_TEST(output("ls -A") == "a\nb\nr\n");
}

BOOST_AUTO_TEST_CASE(squares_zero_and_numbers_shorter_than_the_ranks) {
  const std::string square = raw_product(read("a"), read("a"));
  output("$mpirun -n 3 $command a ./a -o a");
  BOOST_TEST((read("a") == square));
  write("a", "\xFF");
  output("$mpirun -n 4 $command a a -o r");
  BOOST_TEST(read("r") == "\x01\xFE");
  write("a", std::string(3, '\0'));
  output("$mpirun -n 3 $command a b -o r");
  BOOST_TEST(read("r") == std::string(1, '\0'));
}

BOOST_AUTO_TEST_CASE(a_failure_on_some_ranks_is_one_error_on_all) {
  const std::string good = "$command a b -o r";
  check_fails(good, "$command a missing -o r",
              "nttmul-mpi: rank 1: cannot read missing: No such file");
  check_fails(good, good + " --threads none", "rank 1: --threads");
  check_fails(good, "NTTMUL_BACKEND=abacus " + good, "rank 1: NTTMUL_BACKEND");
  write("other", bytes_of(random_limbs(60'000)).substr(5));
  check_fails(good, "$command other b -o r", "other is not the same on every rank");
  if (nttmul::backend() != "portable") {
    check_fails(good, "NTTMUL_BACKEND=portable " + good, "rank 1 uses portable");
  }
  check_fails("$command a b -o missing/r", "rank 0: cannot write missing/r");
  check_fails("$command a b -o -", "the ranks need files");
  check_fails("$command a b -o /dev/fd/3 3>>r", "/dev/fd/3 is a descriptor");
  check_fails(good + " --memory 1k", "needs at least");
}

BOOST_AUTO_TEST_CASE(a_failing_disk_leaves_the_old_output) {
  const std::string good = "$command a b -o r";
  const std::string faulty = "LD_PRELOAD=$faulty NTTMUL_TEST_AT=1 NTTMUL_TEST_FAULT=";
  check_fails(faulty + "small $command a b -o r", good, "not enough disk space for r");
  check_fails(good, faulty + "full " + good, "rank 1: cannot write r: No space left");
  check_fails(faulty + "unsynced " + good, good, "cannot write r");
  // mpirun ends the other ranks, which remove the file that they were writing. MPICH's kills them.
  BOOST_TEST(run("$mpirun -n 1 env " + faulty + "kill " + good + " : -n 2 " + good).status != 0);
  output(R"([ "$NTTMUL_TEST_MPI" != mpich ] || rm -f .nttmul-*)");
  BOOST_TEST(output("ls -A; cat r") == "a\nb\nr\nold");
}

BOOST_AUTO_TEST_CASE(one_short_write_leaves_no_hole) {
  // Open MPI goes on after a short cycle, and reports the sum.
  output(
      "export OMPI_MCA_io_ompio_cycle_buffer_size=100000;"
      "$mpirun -n 1 env LD_PRELOAD=$faulty NTTMUL_TEST_FAULT=half NTTMUL_TEST_AT=1 "
      "$command a b -o r");
  BOOST_TEST((read("r") == raw_product(read("a"), read("b"))));
}

BOOST_AUTO_TEST_CASE(a_path_may_have_a_colon_with_romio_too) {
  output(
      "mkdir 12:30; cp a 12:30/a:1; cd 12:30; export OMPI_MCA_io=^ompio;"
      "$mpirun -n 2 $command a:1 ../b -o r:1");
  BOOST_TEST((read("12:30/r:1") == raw_product(read("a"), read("b"))));
}

BOOST_AUTO_TEST_CASE(a_file_with_two_names_is_written_in_place) {
  BOOST_TEST(output("ln r other; $mpirun -n 2 $command a b -o r; ls -A") == "a\nb\nother\nr\n");
  BOOST_TEST((read("other") == raw_product(read("a"), read("b"))));
}

BOOST_AUTO_TEST_CASE(help_is_printed_once) {
  const std::string help = output("$mpirun -n 2 $command --help");
  check_contains(help, "mpirun -n 4 nttmul-mpi a.bin b.bin -o r.bin");
  BOOST_TEST(help.find("Usage") == help.rfind("Usage"));
}

BOOST_AUTO_TEST_SUITE_END()
