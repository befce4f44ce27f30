// <nttmul/arithmetic.hpp> under threads, callbacks and a memory limit.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <future>
#include <thread>

#include "process/scenario.hpp"
#include "support/calculation.hpp"

namespace nttmul::test {
namespace {

std::size_t size_for_tasks() { return scaled(40'000, 9'000); }

}  // namespace

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_threads) {
  const auto calculations = every_function(scaled(2 * large, 20'000), Place::roomy);
  on_some_backends([&] {
    for (const Calculation& each : calculations) each.check({static_cast<unsigned>(uniform(2, 7))});
  });
}

BOOST_AUTO_TEST_CASE(progress_rises_in_small_steps_on_the_calling_thread) {
  const auto calculations = every_function(scaled(large, 20'000));
  const std::string failure = failure_on_backend(machine_backends().front(), [&] {
    for (const Calculation& each : calculations) {
      for (const unsigned threads : {1, 3}) {
        std::vector<double> seen;
        const auto caller = std::this_thread::get_id();
        each.check({.threads = threads, .progress = [&](double fraction) {
                      require(std::this_thread::get_id() == caller, "it is the calling thread");
                      seen.push_back(fraction);
                    }});
        require(seen.front() == 0 && seen.back() == 1, each.description() + " goes from 0 to 1");
        for (std::size_t i = 1; i < seen.size(); ++i) {
          const double step = seen[i] - seen[i - 1];
          const bool second_call = seen[i - 1] == 1 && seen[i] == 0;  // after a preparation
          const bool short_call = seen.size() == 2 || light() || threads > 1;
          require((step >= 0 || second_call) && (step < 0.4 || short_call),
                  each.description() + " steps by " + std::to_string(step));
        }
      }
    }
  });
  BOOST_TEST(failure.empty(), failure);
}

BOOST_AUTO_TEST_CASE(a_call_that_a_callback_stops_changes_nothing) {
  struct Stop {};
  const auto calculations = every_function(size_for_tasks(), Place::roomy);
  on_some_backends([&] {
    for (const Calculation& each : calculations) {
      const unsigned threads = uniform(1, 3);
      std::size_t polls = 0;
      each.check({.cancelled = [&] { return ++polls == 0; }});
      for (std::size_t left : {std::size_t{0}, uniform(0, polls - 1), polls - 1}) {
        const Error error =
            error_of([&] { each.check({.cancelled = [&] { return left-- == 0; }}); });
        require(error.status() == NTTMUL_ERROR_CANCELLED, each.description() + " is cancelled");
      }
      for (const double last : {0.5, 1.0}) {
        try {
          each.check({.threads = threads, .progress = [&](double fraction) {
                        if (fraction >= last) throw Stop{};
                      }});
          require(false, "what the callback throws passes on");
        } catch (const Stop&) {
        }
      }
      each.check({.threads = threads});
    }
  });
}

BOOST_AUTO_TEST_CASE(a_long_call_on_a_small_modulus_or_divisor_can_be_cancelled) {
  on_some_backends([] {
    const mpz_class huge = random_integer_of(1 << 18);
    for (const Calculation& each :
         {Calculation(Function::powm, {3, random_integer_of(200), random_integer_of(2)}),
          Calculation(Function::tdiv_qr, {huge, 1'000'003})}) {
      double done = 0;
      const Options options{.cancelled = [&] { return done > 0; },
                            .progress = [&](double fraction) { done = fraction; }};
      require(
          error_of([&] { each.check(options); }).status() == NTTMUL_ERROR_CANCELLED && done < 0.5,
          each.description() + " stops early");
    }
  });
}

BOOST_AUTO_TEST_CASE(many_threads_share_a_prepared_divisor) {
  on_some_backends([] {
    const mpz_class d = random_integer_of(5'000);
    const Divisor divisor(d);
    release_memory();
    std::vector<std::future<bool>> results;
    for (unsigned i = 1; i <= 4; ++i) {
      results.push_back(std::async(std::launch::async, [&, i, n = random_integer_of(4'000 * i)] {
        return divisor.tdiv_r(n * n, {.threads = i}) == n * n % d;
      }));
    }
    for (auto& result : results) require(result.get(), "GMP agrees");
  });
}

}  // namespace nttmul::test
