// The main function of every test executable. It prints the seed first, and last the count of
// test cases that tools/quickstart adds up.
#include <boost/test/results_collector.hpp>
#include <boost/test/tree/observer.hpp>
#include <boost/test/unit_test.hpp>
#include <iostream>

#include "support/settings.hpp"

namespace {

namespace utf = boost::unit_test;

class Observer : public utf::test_observer {
 public:
  /// Boost 1.74 reads an uninitialised flag after any observer that runs before its own, at 0.
  int priority() override { return 1; }

  void test_unit_start(const utf::test_unit& /*unit*/) override {
    nttmul::test::rng().seed(nttmul::test::seed());
  }

  void test_finish() override {
    const auto& results = utf::results_collector.results(utf::framework::master_test_suite().p_id);
    std::cout << "test cases: passed=" << results.p_test_cases_passed + results.p_test_cases_warned
              << " failed=" << results.p_test_cases_failed
              << " skipped=" << results.p_test_cases_skipped << std::endl;
  }
};

bool initialize() {
  static Observer observer;
  utf::framework::register_observer(observer);
  const auto seed = nttmul::test::seed();
  std::cout << "NTTMUL_TEST_SEED=" << seed << std::endl;
  return true;
}

}  // namespace

int main(int argc, char** argv) { return utf::unit_test_main(initialize, argc, argv); }
