// The ranks that run a test, with the same random numbers.
#pragma once

#include <boost/test/unit_test.hpp>
#include <cstdint>

#include "mpi/group.hpp"
#include "support/settings.hpp"

namespace nttmul::test {

struct World {
  World() {
    std::uint64_t shared = seed();
    world.broadcast(shared);
    rng().seed(shared);
    BOOST_TEST_MESSAGE("NTTMUL_TEST_SEED=" << shared);
  }

  detail::Group world{MPI_COMM_WORLD};
};

}  // namespace nttmul::test
