// The order of a pipeline's steps, which the stores rely on.
#include "staged/pipeline.hpp"

#include <boost/test/unit_test.hpp>
#include <string>

namespace nttmul::test {
namespace {

/// Loads, works and saves by their initials and steps, with a bar for each wait.
std::string order_of(std::size_t steps, std::size_t slots) {
  std::string order;
  const auto note = [&](char what) {
    return [&order, what](std::size_t step) { order += what + std::to_string(step); };
  };
  detail::run_pipeline(steps, slots, note('L'), note('W'), note('S'), [&] { order += '|'; });
  return order;
}

BOOST_AUTO_TEST_SUITE(pipeline)

BOOST_AUTO_TEST_CASE(work_overlaps_its_neighbours_transfers_and_no_save_overlaps_another) {
  BOOST_TEST(order_of(3, 2) == "L0|L1W0|S0L2W1|S1W2|S2|");
  BOOST_TEST(order_of(1, 2) == "L0|W0|S0|");
}

BOOST_AUTO_TEST_CASE(with_one_slot_nothing_overlaps_the_work) {
  BOOST_TEST(order_of(2, 1) == "L0|W0|S0L1|W1|S1|");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
