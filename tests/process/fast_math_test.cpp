// Compiled and linked with -ffast-math.
#include <boost/test/unit_test.hpp>

#include "process/scenario.hpp"

#ifndef __FAST_MATH__
#error "this test needs -ffast-math"
#endif

namespace nttmul::test {

BOOST_AUTO_TEST_CASE(exact_for_a_caller_built_with_fast_math) {
  const auto trials = every_call();
  on_every_backend([&] {
    check_all(trials);
    check_all(trials, {.threads = 3});
  });
}

}  // namespace nttmul::test
