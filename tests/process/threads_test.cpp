// Threads, the library's and the caller's, and fork.
#include <atomic>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <future>
#include <latch>
#include <memory>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "process/scenario.hpp"
#include "support/calculation.hpp"
#include "support/gmp_heap.hpp"

namespace nttmul::test {
namespace {

/// Runs work(0), ..., work(count - 1) in as many threads, released together.
void at_once(int count, const std::function<void(int)>& work) {
  std::latch start(count);
  std::vector<std::future<void>> threads;
  threads.reserve(count);
  for (int index = 0; index < count; ++index) {
    threads.push_back(std::async(std::launch::async, [&, index] {
      start.arrive_and_wait();
      work(index);
    }));
  }
  for (auto& thread : threads) thread.get();
}

Trial large_product() { return {Call::product, random_limbs(large), random_limbs(large)}; }

void require_child_multiplies(const Trial& trial) {
  const std::string failure = failure_in_child([&] {
    trial.check();
    trial.check({.threads = 3});
    release_memory();
    trial.check({.threads = 2});
    // What the parent's other threads held is out of reach here, and would pass for a leak.
    if (sanitized) std::_Exit(0);
  });
  require(failure.empty(), "the child of a fork multiplies: " + failure);
}

}  // namespace

BOOST_AUTO_TEST_CASE(results_are_identical_for_any_number_of_threads) {
  auto trials = every_call();
  const std::size_t n = scaled(uniform(400'000, 900'000), 2 * large);
  trials.emplace_back(Call::product, run_limbs(n), run_limbs(n - n / 3));
  trials.emplace_back(Call::product, ones_limbs(n), ones_limbs(5'000));
  on_some_backends([&] {
    for (const unsigned count : {1, 2, 3, 7, 64}) check_all(trials, {.threads = count});
  });
}

BOOST_AUTO_TEST_CASE(eight_first_calls_may_coincide) {
  const auto trials = every_call();
  for (std::size_t round = 0; round < scaled(4, 2); ++round) {
    const Options options{.threads = round % 2 == 0 ? 1U : 3U};
    on_some_backends([&] { at_once(8, [&](int index) { trials[index].check(options); }); });
  }
}

BOOST_AUTO_TEST_CASE(one_prepared_operand_serves_many_threads) {
  const Limbs b = random_limbs(large);
  on_some_backends([&] {
    const Prepared prepared(std::span<const mp_limb_t>(b), large);
    at_once(4, [&](int index) {
      Rng source(seed() + index);
      const Limbs a = any_limbs(large - index, source);
      Limbs r(a.size() + b.size());
      prepared.mul(r, a, {.threads = 1U + index % 2});
      require(r == gmp_product(a, b), "GMP agrees");
    });
  });
}

BOOST_AUTO_TEST_CASE(memory_may_be_released_while_others_multiply) {
  const auto trials = every_call();
  on_some_backends([&] {
    std::atomic<int> working = 2;
    at_once(3, [&](int index) {
      if (index == 0) {
        for (; working > 0; std::this_thread::yield()) release_memory();
        return;
      }
      const std::shared_ptr<void> leave(nullptr, [&](void*) { --working; });
      check_all(trials, {.threads = static_cast<unsigned>(index)});
    });
  });
}

BOOST_AUTO_TEST_CASE(a_child_multiplies_after_a_threaded_product) {
  const Trial trial = large_product();
  on_some_backends([&] {
    trial.check({.threads = 3});
    require_child_multiplies(trial);
    trial.check({.threads = 3});
  });
}

BOOST_AUTO_TEST_CASE(a_child_multiplies_when_forked_during_a_threaded_product) {
  const Trial trial = large_product();
  on_some_backends([&] {
    for (std::size_t round = 0; round < scaled(8, 2); ++round) {
      // In even rounds the product waits for the fork, and in odd ones it races with it.
      std::latch under_way(1);
      std::latch forked(round % 2 == 0 ? 1 : 0);
      const auto poll = [&] {
        if (!under_way.try_wait()) under_way.count_down();
        forked.wait();
        return false;
      };
      at_once(2, [&](int index) {
        if (index == 0) return trial.check({.threads = 3, .cancelled = poll});
        const std::shared_ptr<void> resume(nullptr, [&](void*) {
          if (!forked.try_wait()) forked.count_down();
        });
        under_way.wait();
        require_child_multiplies(trial);
      });
    }
  });
}

BOOST_AUTO_TEST_CASE(a_cancelled_product_leaves_its_integer_unchanged) {
  const mpz_class a = to_mpz(random_limbs(2 * large));
  const mpz_class b = -to_mpz(random_limbs(2 * large));
  const mpz_class expected = a * b;
  on_some_backends([&] {
    for (const unsigned count : {1, 3}) {
      // Cancels later and later, until the product is over first. r is an operand too.
      int cancellations = 0;
      mpz_class r = a;
      for (int allowed = 0; r == a; allowed += 1 + allowed / 2) {
        int polls = 0;
        const Options options{.threads = count, .cancelled = [&] { return ++polls > allowed; }};
        try {
          fft_mul(r.get_mpz_t(), r.get_mpz_t(), b.get_mpz_t(), options);
          require(polls <= allowed, "a request to stop is honoured");
        } catch (const Error& error) {
          require(error.status() == NTTMUL_ERROR_CANCELLED && r == a, "r is unchanged");
          ++cancellations;
        }
      }
      require(r == expected, "GMP agrees on the call that was left to finish");
      require(cancellations >= (count == 1 ? 3 : 1), "the product polls as it goes");
    }
  });
}

BOOST_AUTO_TEST_CASE(progress_rises_to_one_on_the_calling_thread) {
  const auto trials = every_call();
  on_some_backends([&] {
    const auto caller = std::this_thread::get_id();
    for (const unsigned count : {1, 3}) {
      for (const Trial& trial : trials) {
        if (trial.call() == Call::prepared) continue;  // two calls, each rising to 1
        double latest = 0;
        const auto progress = [&](double fraction) {
          require(std::this_thread::get_id() == caller, "progress comes on the calling thread");
          require(latest <= fraction && fraction <= 1, "progress rises");
          latest = fraction;
        };
        trial.check({.threads = count, .progress = progress});
        require(latest == 1, "progress ends at 1 for " + trial.description());
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_callback_may_throw_or_multiply) {
  const Trial trial = large_product();
  on_some_backends([&] {
    const auto thrower = [](double) { throw Error(NTTMUL_OK, "the caller's own"); };
    const Error error = error_of([&] { trial.check({.threads = 3, .progress = thrower}); });
    require(error.status() == NTTMUL_OK, "the callback's exception passes on");

    int inner_products = 0;
    const auto multiplier = [&](double) {
      if (inner_products++ < 2) trial.check({.threads = 2});
    };
    trial.check({.threads = 3, .progress = multiplier});
    require(inner_products > 0, "the callback ran");
  });
}

// GMP's manual allows an allocator that is not reentrant.
BOOST_AUTO_TEST_CASE(gmps_allocator_is_called_only_on_the_callers_thread) {
  const auto calculations = every_function(scaled(30'000, 17'000));
  std::vector<Trial> trials;
  for (const std::size_t shorter : {500, 700, 1'100, 1'500}) {  // around the crossovers
    for (const std::size_t longer : {17'000, 60'000}) {
      trials.emplace_back(Call::product, random_limbs(longer), random_limbs(shorter));
    }
  }
  on_every_backend([&] {
    const GmpHeap heap;
    for (const Calculation& each : calculations) {
      each.check({.threads = 3});
      require(heap.calls_on_other_threads() == 0, "no worker allocates in " + each.description());
    }
    check_all(trials, {.threads = 3});
    require(heap.calls_on_other_threads() == 0, "no worker allocates in a product");
    require(heap.peak_bytes() > 0, "the allocator is in use");
  });
}

}  // namespace nttmul::test
