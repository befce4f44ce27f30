// Memory and threads: what the library takes, what it gives back, and how it fares when refused.
#include <sys/resource.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <future>
#include <new>
#include <nttmul/arithmetic.hpp>
#include <thread>
#include <utility>

#include "process/scenario.hpp"
#include "process/system.hpp"
#include "process/usage.hpp"
#include "support/calculation.hpp"

namespace nttmul::test {
namespace {

/// A call on a result of its own.
template <class Result>
struct Attempt {
  Result initial;
  Result expected;
  std::function<void(Result&)> call;  ///< throws std::bad_alloc for want of memory
};

/// Refuses each request for memory in turn, and `refused - 1` after it. Returns how many calls
/// failed; the others did without.
template <class Result>
int refuse_in_turn(const Attempt<Result>& attempt, long refused) {
  int failures = 0;
  for (long granted = 0;; ++granted) {
    Result r = attempt.initial;
    try {
      const Shortage shortage(granted, refused);
      attempt.call(r);
    } catch (const std::bad_alloc&) {
      ++failures;
      require(Shortage::struck(), "a call fails only when it is refused");
      require(r == attempt.initial, "a failed call leaves its result unchanged");
      attempt.call(r);
    }
    require(r == attempt.expected, "GMP agrees, in or after a shortage");
    release_memory();
    require(holdings().mapped_pages == 0, "no mapping is leaked");
    if (!Shortage::struck()) return failures;
  }
}

template <class Result>
void check_shortages(const Attempt<Result>& attempt) {
  constexpr long all = 1'000'000;
  require(refuse_in_turn(attempt, all) > 0, "some call fails");
  // The first sweep may have left what a process or a thread allocates once.
  const Holdings before = holdings();
  refuse_in_turn(attempt, 1);
  require(holdings() == before, "nothing is leaked");
}

void throw_if_no_memory(int status) {
  if (status == NTTMUL_ERROR_NO_MEMORY) throw std::bad_alloc();
  if (status != NTTMUL_OK) throw Error(static_cast<nttmul_status>(status), nttmul_last_error());
}

void check_integer_shortages() {
  const mpz_class a = to_mpz(random_limbs(large));
  const mpz_class b = -to_mpz(random_limbs(large));
  const mpz_class product = a * b;
  check_shortages<mpz_class>({7, product, [&](mpz_class& r) { r = fft_mul(a, b); }});
  check_shortages<mpz_class>({a, product, [&](mpz_class& r) {
                                throw_if_no_memory(
                                    nttmul_mpz_mul(r.get_mpz_t(), r.get_mpz_t(), b.get_mpz_t()));
                              }});
}

/// Sets the soft limit for as long as it lives.
class AddressSpaceLimit {
 public:
  explicit AddressSpaceLimit(std::size_t spare_bytes, int resource = RLIMIT_AS)
      : resource_(resource) {
    getrlimit(resource, &original_);
    const rlimit limit{mapped_bytes() + spare_bytes, original_.rlim_max};
    rlimit in_force{};
    holds_ = setrlimit(resource, &limit) == 0 && getrlimit(resource, &in_force) == 0 &&
             in_force.rlim_cur == limit.rlim_cur;
  }
  AddressSpaceLimit(const AddressSpaceLimit&) = delete;
  AddressSpaceLimit& operator=(const AddressSpaceLimit&) = delete;
  ~AddressSpaceLimit() { setrlimit(resource_, &original_); }

  [[nodiscard]] bool holds() const { return holds_; }

 private:
  int resource_;
  rlimit original_{};
  bool holds_;
};

/// Sanitizers need address space of their own, and qemu-user ignores the limit.
boost::test_tools::assertion_result can_limit_address_space(boost::unit_test::test_unit_id /*id*/) {
  return !sanitized && AddressSpaceLimit(1 << 30).holds();
}

}  // namespace

BOOST_AUTO_TEST_CASE(any_allocation_of_any_call_may_fail) {
  auto trials = every_call();
  trials.erase(trials.begin() + 6, trials.end());  // smaller products may be GMP's, which aborts
  on_some_backends([&] {
    for (const Trial& trial : trials) {
      const Options options{.threads = trial.call() == Call::product ? 3U : 1U};
      check_shortages<Limbs>({random_limbs(trial.expected().size()), trial.expected(),
                              [&](Limbs& r) { trial.run(r, options); }});
    }
  });
}

BOOST_AUTO_TEST_CASE(any_allocation_of_the_arithmetic_may_fail) {
  const std::string failure = failure_on_backend(machine_backends().front(), [] {
    for (const Place place : {Place::small, Place::roomy, Place::operands}) {
      const bool threaded = place == Place::roomy;
      const std::size_t n = threaded ? scaled(20'000, 9'000) : 1'500;
      for (const Calculation& each : every_function(n, place)) {
        check_shortages<Outputs>({each.initial(), each.expected(),
                                  [&](Outputs& r) { each.run(r, {threaded ? 2U : 1U}); }});
      }
    }
  });
  BOOST_TEST(failure.empty(), failure);
}

// GMP would abort if it were refused a result's limbs.
BOOST_AUTO_TEST_CASE(small_arithmetic_gets_its_results_before_gmp_does) {
  on_some_backends([] {
    use_custom_gmp_allocator();
    for (const Calculation& each : every_function(12)) {
      check_shortages<Outputs>(
          {each.initial(), each.expected(), [&](Outputs& r) { each.run(r, {}); }});
    }
    require(holdings().gmp_bytes == 0, "every integer went back to the allocator");
  });
}

BOOST_AUTO_TEST_CASE(the_allocation_of_an_integer_result_may_fail) {
  on_some_backends(check_integer_shortages);
}

BOOST_AUTO_TEST_CASE(a_custom_gmp_allocator_is_respected_and_may_refuse) {
  on_some_backends([] {
    use_custom_gmp_allocator();
    check_integer_shortages();
    for (const std::size_t n : {std::size_t{1}, std::size_t{40}, std::size_t{900}, large}) {
      for (int choices = 0; choices < 12; choices += 4) {
        Trial(Call::integers, random_limbs(n), random_limbs(n), choices).check();
      }
    }
    require(holdings().gmp_bytes == 0, "every integer went back to the allocator");
  });
}

BOOST_AUTO_TEST_CASE(a_limit_on_address_space_is_an_error_to_recover_from,
                     *boost::unit_test::precondition(can_limit_address_space)) {
  const mpz_class a = to_mpz(random_limbs(1 << 19));
  const mpz_class b = to_mpz(random_limbs(1 << 19));
  const mpz_class expected = a * b;
  on_some_backends([&] {
    int failures = 0;
    mpz_class r = 7;
    for (std::size_t spare = 1 << 20; r == 7; spare += 3 << 20) {
      require(spare < 1 << 30, "a gigabyte is enough");
      try {
        const AddressSpaceLimit limit(spare);
        fft_mul(r.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), {.threads = 2});
      } catch (const std::bad_alloc&) {
        require(r == 7, "a failed call leaves its result unchanged");
        ++failures;
      }
    }
    require(failures > 0 && r == expected, "calls fail until there is room, and then GMP agrees");
  });
}

BOOST_AUTO_TEST_CASE(scratch_grows_within_a_limit_on_address_space,
                     *boost::unit_test::precondition(can_limit_address_space)) {
  const Trial smaller(Call::product, random_limbs(large), random_limbs(large));
  const Trial larger(Call::product, random_limbs(6 * large), random_limbs(6 * large));
  Limbs r(larger.expected().size());
  on_some_backends([&] {
    const std::size_t needed = scratch_bytes(6 * large, 6 * large);
    for (const std::size_t tenths : {12, 16, 25}) {
      smaller.check();
      const AddressSpaceLimit limit(needed * tenths / 10);
      larger.run(r, {});
      require(r == larger.expected(), "GMP agrees");
      release_memory();
      require(holdings().mapped_pages == 0, "nothing stays mapped");
    }
  });
}

BOOST_AUTO_TEST_CASE(memory_kept_beyond_64_mib_is_the_kernels_to_reclaim,
                     *boost::unit_test::precondition(can_limit_address_space)) {
  const auto kibibytes = [](const std::string& field) {
    std::ifstream file("/proc/self/smaps_rollup");
    std::string word;
    while (file >> word && word != field) continue;
    long count = 0;
    file >> count;
    return count;
  };
  const auto held = [&] { return kibibytes("Anonymous:") - kibibytes("LazyFree:"); };
  const std::string failure = failure_on_backend(machine_backends().front(), [&] {
    const Limbs a = ones_limbs(4 << 20);
    Limbs r = ones_limbs(2 * a.size());
    require(scratch_bytes(a.size(), a.size()) > 128 << 20, "the product needs far more");
    const long before = held();
    fft_mul(r, a, a);
    require(held() - before <= (64 + 4) << 10, "the rest is offered back, short of a few pages");
  });
  BOOST_TEST(failure.empty(), failure);
}

BOOST_AUTO_TEST_CASE(little_stays_mapped_where_address_space_is_limited,
                     *boost::unit_test::precondition(can_limit_address_space)) {
  const Trial product(Call::product, random_limbs(6 * large), random_limbs(6 * large));
  const mpz_class a = to_mpz(random_limbs(6 * large));
  const auto kept_bytes = [&] {
    product.check({.threads = 2});
    const long pages = holdings().mapped_pages;
    require(get_str(a, 10, {.threads = 2}).size() > 6 * large, "it has digits");
    return std::max(pages, holdings().mapped_pages) * sysconf(_SC_PAGESIZE);
  };
  const auto check = [](const std::function<void()>& scenario) {
    BOOST_TEST(failure_on_backend(machine_backends().front(), scenario) == "");
  };
  check([&] {
    overcommit_setting = "0\n";
    require(kept_bytes() > 8 << 20, "without a limit the scratch is kept");
    for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
      const AddressSpaceLimit limit(200 << 20, resource);
      require(kept_bytes() <= 8 << 20, "under a limit it is unmapped");
    }
  });
  check([&] {
    overcommit_setting = "2\n";
    require(kept_bytes() <= 4 << 20, "and so it is under strict overcommit");
  });
}

BOOST_AUTO_TEST_CASE(errno_is_kept_by_a_call_that_overcomes_a_refusal) {
  const Limbs a = random_limbs(large);
  Limbs r(2 * large);
  on_some_backends([&] {
    int overcome = 0;
    for (long granted = 0; granted < 8; ++granted) {
      release_memory();
      const Shortage shortage(granted, 1);
      errno = EDOM;
      if (nttmul_mpn_mul(r.data(), a.data(), large, a.data(), large) != NTTMUL_OK) continue;
      require(errno == EDOM, "errno is as it was");
      overcome += Shortage::struck() ? 1 : 0;
    }
    require(overcome > 0, "some refusal is overcome");
  });
}

BOOST_AUTO_TEST_CASE(a_child_with_its_parents_process_id_starts_threads_of_its_own) {
  const Trial trial(Call::product, random_limbs(large), random_limbs(large));
  on_some_backends([&] {
    process_id = 1;
    trial.check({.threads = 3});
    const std::string failure = failure_in_child([&] {
      threads_started = 0;
      trial.check({.threads = 3});
      require(threads_started >= 2, "the parent's threads are not counted on");
      if (sanitized) std::_Exit(0);  // what those threads held would pass for a leak
    });
    require(failure.empty(), failure);
  });
}

BOOST_AUTO_TEST_CASE(a_product_goes_on_with_the_threads_that_start) {
  const Trial trial(Call::product, random_limbs(3 * large), random_limbs(3 * large));
  on_some_backends([&] {
    for (const long quota : {0, 1, 2}) {
      thread_quota = quota;
      trial.check({.threads = 7});
      require(threads_started == quota, "every thread that can start is started");
    }
  });
}

BOOST_AUTO_TEST_CASE(the_option_overrides_the_setter_which_overrides_the_environment) {
  const Trial trial(Call::product, random_limbs(3 * large), random_limbs(3 * large));
  const auto threads_used = [&](const Options& options) {
    release_memory();
    most_threads = 0;
    trial.check(options);
    return most_threads + 1;
  };
  on_some_backends([&] { require(threads_used({}) == 1 && threads() == 1, "one by default"); });
  on_some_backends([&] {
    setenv("NTTMUL_THREADS", "3", 1);
    require(threads_used({}) == 3 && threads() == 3, "NTTMUL_THREADS sets the number");
    set_threads(2);
    require(threads_used({}) == 2 && threads() == 2, "set_threads overrides it");
    require(threads_used({.threads = 1}) == 1 && threads_used({.threads = 4}) == 4,
            "the option overrides both");
    set_threads(0);
    require(threads() == 3, "set_threads(0) restores the environment's number");
  });
}

BOOST_AUTO_TEST_CASE(release_memory_gives_back_every_mapping_and_thread) {
  const auto trials = every_call();
  on_some_backends([&] {
    const std::ptrdiff_t before = thread_count();
    check_all(trials, {.threads = 3});
    require(threads_started > 0 && holdings().mapped_pages > 0, "memory is kept between calls");
    trials[0].check({.threads = 3});
    release_memory();
    require(holdings().mapped_pages == 0, "no mapping is left");
    require(threads_joined == threads_started, "every thread is joined");
    // The kernel lists a thread for a moment after that.
    wait_for_thread_count(before);
  });
}

BOOST_AUTO_TEST_CASE(threads_come_and_go_without_leaking) {
  const auto trials = every_call();
  on_some_backends([&] {
    const auto generation = [&] {
      for (const Trial& trial : trials) {
        std::packaged_task<void()> task([&] {
          trial.check();
          require(nttmul_mpn_mul(nullptr, nullptr, 1, nullptr, 1) != NTTMUL_OK,
                  "the thread has an error message to keep");
        });
        auto done = task.get_future();
        std::thread(std::move(task)).join();
        done.get();
      }
    };
    generation();
    generation();
    const Holdings before = holdings();
    for (std::size_t round = 0; round < scaled(5, 1); ++round) generation();
    require(holdings() == before, "nothing more is held than before");
  });
}

}  // namespace nttmul::test
