// The job of nttmul-mpi, with each read and each write of a rank going wrong in turn. It is called
// directly, as mpirun would take minutes to start so many.
#include <array>
#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <climits>
#include <filesystem>
#include <set>
#include <string>

#include "command/transfer_fault.h"
#include "mpi/world.hpp"
#include "multiply.hpp"
#include "staged/files.hpp"

namespace {
int opens_by_one_rank = 0;
int opens_by_all_ranks = 0;
}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" int MPI_File_open(MPI_Comm ranks, const char* path, int mode, MPI_Info hints,
                             MPI_File* file) {
  ++(ranks == MPI_COMM_SELF ? opens_by_one_rank : opens_by_all_ranks);
  return PMPI_File_open(ranks, path, mode, hints, file);
}

namespace nttmul::test {
namespace {

/// In rank 0's directory. Only that rank looks at the files.
struct SharedJob : World, Directory {
  SharedJob() {
    // A colon, which ROMIO would take for the end of a file system's name.
    std::filesystem::create_directory(at("12:30"));
    std::filesystem::canonical(at("12:30")).native().copy(directory.data(), directory.size() - 1);
    world.broadcast(directory);
    write("12:30/a", bytes_of(random_limbs(9)).substr(3));
    write("12:30/b", bytes_of(random_limbs(6)));
    write("12:30/r", "old");
    MPI_Barrier(MPI_COMM_WORLD);
  }

  /// Whether it has succeeded.
  [[nodiscard]] bool run() const {
    const std::filesystem::path in = directory.data();
    try {
      command::multiply_files(world, {in / "a", in / "b", in / "r", {}});
      return true;
    } catch (const Error& error) {
      BOOST_TEST((error.status() == NTTMUL_ERROR_IO || error.status() == NTTMUL_ERROR_VERIFICATION),
                 error.what());
      return false;
    }
  }

  void check_files(bool succeeded) const {
    if (world.rank() == 0) {
      const std::string product = raw_product(read("12:30/a"), read("12:30/b"));
      BOOST_TEST((read("12:30/r") == (succeeded ? product : "old")));
      BOOST_TEST(std::distance(std::filesystem::directory_iterator(at("12:30")), {}) == 3);
      write("12:30/r", "old");
    }
    MPI_Barrier(MPI_COMM_WORLD);
  }

  /// On the first rank and on the last; a light run skips some. Returns how many runs fail.
  [[nodiscard]] int sweep(int fault) const {
    int errors = 0;
    for (const std::size_t rank : std::set{std::size_t{0}, world.size() - 1}) {
      long number = 0;
      for (bool struck = true; struck;) {
        number += number == 0 || fault == write_is_lost ? 1 : scaled(1, uniform(1, 5));
        BOOST_TEST_INFO_SCOPE("fault " << fault << " in transfer " << number << " of " << rank);
        if (rank == world.rank()) arm_transfer_fault(directory.data(), fault, number);
        const bool succeeded = run();
        struck = disarm_transfer_fault() != 0;
        world.broadcast(struck, static_cast<int>(rank));
        BOOST_TEST((succeeded || struck));
        check_files(succeeded);
        errors += succeeded ? 0 : 1;
      }
      BOOST_TEST(number > 1);
    }
    return errors;
  }

  std::array<char, PATH_MAX> directory{};
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(mpi_job, SharedJob)

BOOST_AUTO_TEST_CASE(the_ranks_write_through_one_collective_open) {
  BOOST_TEST(run());
  check_files(true);
  BOOST_TEST(opens_by_one_rank == 0);
  BOOST_TEST(opens_by_all_ranks == 1);
}

BOOST_AUTO_TEST_CASE(short_and_interrupted_transfers_are_completed) {
  BOOST_TEST(sweep(transfer_is_short) == 0);
  BOOST_TEST(sweep(EINTR) == 0);
}

BOOST_AUTO_TEST_CASE(any_transfer_may_fail_or_be_lost) {
  for (const int fault : {EIO, ENOSPC, EAGAIN, int{write_is_lost}}) {
    BOOST_TEST(sweep(fault) > 0, "fault " << fault);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
