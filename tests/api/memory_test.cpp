// The memory limit and scratch_bytes, held against what the process really maps.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <fstream>
#include <string>

#include "process/scenario.hpp"
#include "support/calculation.hpp"
#include "support/gmp_heap.hpp"
#include "support/memory_limit.hpp"

namespace nttmul::test {
namespace {

/// The heap grows in steps of about half this.
constexpr std::size_t heap_slack = 256 << 10;

/// Sanitizers and emulators map memory of their own.
bool can_measure(boost::unit_test::test_unit_id /*unit*/) { return !sanitized && !light(); }

std::size_t mapped_bytes() {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

/// Scratch and tables stay mapped after a call, until release_memory.
std::size_t bytes_taken(const Trial& trial, const Options& options) {
  Limbs r(trial.expected().size());
  release_memory();
  const std::size_t before = mapped_bytes();
  trial.run(r, options);
  require(r == trial.expected(), "GMP agrees on " + trial.description());
  return std::max(mapped_bytes(), before) - before;
}

std::size_t least_named(const Trial& trial, const Options& options) {
  const Limbs untouched = ones_limbs(trial.expected().size());
  Limbs r = untouched;
  const Error error = error_of([&] { trial.run(r, options); });
  require(error.status() == NTTMUL_ERROR_MEMORY_LIMIT && r == untouched,
          trial.description() + " is refused, and writes nothing");
  return least_in(error.what());
}

/// The least limit that the errors name. A division after its preparation may name a second.
std::size_t least_limit(const Calculation& calculation, unsigned threads) {
  std::size_t limit = 1;
  for (int refusals = 0;; ++refusals) {
    try {
      calculation.check({threads, limit});
      return limit;
    } catch (const Error& error) {
      require(error.status() == NTTMUL_ERROR_MEMORY_LIMIT && refusals < calculation.calls(),
              calculation.description() + " fits the limit that it named: " + error.what());
      limit = least_in(error.what());
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(too_low_a_limit_names_the_least_and_that_is_enough) {
  const auto operand = [] { return random_limbs(uniform(9'000, scaled(20'000, 10'000))); };
  const std::vector<Trial> trials = {{Call::product, operand(), operand()},
                                     {Call::product, operand(), random_limbs(1'500)},
                                     {Call::square, operand(), {}},
                                     {Call::cyclic, operand(), operand(), 1 << 13},
                                     {Call::cyclic, operand(), operand(), 9'001},
                                     {Call::prepared, operand(), operand(), 15'000},
                                     {Call::convolution, operand(), operand(), 998'244'353}};
  on_every_backend([&] {
    for (const Trial& trial : trials) {
      for (const unsigned threads : {1, 7}) {
        const std::size_t least = least_named(trial, {threads, 1});
        require(least_named(trial, {threads, least - 1}) == least, "a byte less is too little");
        trial.check({threads, least});
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(arithmetic_fits_the_limit_that_it_names_and_any_higher) {
  for (const std::size_t n : {log_uniform(20, 1'000), log_uniform(1'000, scaled(30'000, 3'000))}) {
    const auto calculations = every_function(n, Place::roomy);
    on_some_backends([&] {
      for (const Calculation& each : calculations) {
        const unsigned threads = uniform(1, 3);
        const std::size_t least = least_limit(each, threads);
        each.check({threads, uniform(least, 3 * least)});
        if (least == 1) continue;
        require(error_of([&] {
                  each.check({threads, least - 1});
                }).status() == NTTMUL_ERROR_MEMORY_LIMIT,
                "a byte less is too little for " + each.description());
      }
    });
  }
}

BOOST_AUTO_TEST_CASE(what_is_left_to_gmp_keeps_to_the_limit_too) {
  for (std::size_t round = 0; round < scaled(6, 1); ++round) {
    const auto calculations = every_function(log_uniform(100, scaled(4'000, 1'000)), Place::roomy);
    const std::string failure =
        failure_on_backend("portable", [&] {  // whose crossovers are highest
          for (const Calculation& each : calculations) {
            for (std::size_t limit = 1'000; limit < 2'000'000; limit += limit) {
              Outputs outputs = each.initial();
              const GmpHeap heap;
              try {
                each.run(outputs, {1, limit});
              } catch (const Error& error) {
                require(error.status() == NTTMUL_ERROR_MEMORY_LIMIT, error.what());
                continue;
              }
              const std::size_t results =  // which may get new limbs
                  (outputs.x.get_mpz_t()->_mp_alloc + outputs.y.get_mpz_t()->_mp_alloc) *
                  sizeof(mp_limb_t);
              require(heap.peak_bytes() <= limit + results,
                      each.description() + " took " + std::to_string(heap.peak_bytes()) + " of " +
                          std::to_string(limit) + " bytes");
            }
          }
        });
    BOOST_TEST(failure.empty(), failure);
  }
}

BOOST_AUTO_TEST_CASE(arithmetic_maps_no_more_than_its_limit,
                     *boost::unit_test::precondition(can_measure)) {
  const auto calculations = every_function(uniform(50'000, 90'000), Place::roomy);
  const std::string failure = failure_on_backend(machine_backends().front(), [&] {
    for (const Calculation& each : calculations) {
      if (each.calls() != 1) continue;  // each leaves its own memory mapped
      const std::size_t least = least_limit(each, 1);
      for (const std::size_t limit : {least, uniform(least, 2 * least)}) {
        Outputs outputs = each.initial();
        release_memory();
        each.run(outputs, {1, limit});
        const std::size_t after = mapped_bytes();
        release_memory();
        const std::size_t taken = after - mapped_bytes();
        require(taken <= limit, each.description() + " took " + std::to_string(taken) + " of " +
                                    std::to_string(limit) + " bytes");
      }
    }
    const mpz_class d = random_integer_of(100'000);
    for (std::size_t limit = 9 << 20; limit < 20 << 20; limit += 1 << 19) {
      release_memory();
      const std::size_t before = mapped_bytes();
      const Divisor divisor(d, {1, limit});
      require(mapped_bytes() <= before + limit, "a preparation keeps its limit");
    }
  });
  BOOST_TEST(failure.empty(), failure);
}

// Below the crossovers GMP works, and the library must know how much it takes: to keep the limit,
// and to see first that the memory is there. So GMP must have no part in a call whose limit is
// less.
BOOST_AUTO_TEST_CASE(gmp_takes_no_more_heap_than_the_limit_allows) {
  static std::ptrdiff_t held = 0;
  static std::ptrdiff_t peak = 0;
  std::vector<Calculation> calculations =
      every_function(log_uniform(1'000, 4'000), Place::operands);
  const mpz_class huge = random_integer_of(scaled(400'000, 150'000));
  for (const Function function : {Function::tdiv_qr, Function::tdiv_q, Function::tdiv_r}) {
    calculations.push_back({function, {huge, random_integer_of(10)}, Place::operands});
    calculations.push_back({function, {huge, huge >> 100}, Place::operands});
  }
  calculations.push_back({Function::pow_ui, {2 * huge, 1}, Place::operands});
  calculations.push_back({Function::powm, {huge >> 9, 1, huge >> 10}, Place::operands});
  calculations.push_back({Function::powm, {huge | 1, -1, mpz_class(1) << 600}, Place::roomy});
  on_some_backends([&] {
    mp_set_memory_functions(
        [](std::size_t bytes) {
          peak = std::max(peak, held += static_cast<std::ptrdiff_t>(bytes));
          return std::malloc(bytes);
        },
        nullptr,
        [](void* block, std::size_t bytes) {
          held -= static_cast<std::ptrdiff_t>(bytes);
          std::free(block);
        });
    for (const Calculation& each : calculations) {
      // The peak, or 0 if the limit is refused or the results get new limbs.
      const auto peak_under = [&](std::size_t limit) -> std::size_t {
        Outputs outputs = each.initial();
        const std::array before{outputs.x.get_mpz_t()->_mp_d, outputs.y.get_mpz_t()->_mp_d};
        held = peak = 0;
        try {
          each.run(outputs, {1, limit});
        } catch (const Error& error) {
          require(error.status() == NTTMUL_ERROR_MEMORY_LIMIT, error.what());
          return 0;
        }
        const std::array after{outputs.x.get_mpz_t()->_mp_d, outputs.y.get_mpz_t()->_mp_d};
        return after == before ? peak : 0;
      };
      const std::size_t taken = peak_under(0);
      require(taken < 2 || peak_under(taken - 1) < taken, each.description() + " keeps its limit");
    }
  });
}

BOOST_AUTO_TEST_CASE(scratch_bytes_is_at_most_3_1_times_a_large_product_and_heeds_the_limit) {
  on_every_backend([] {
    require(scratch_bytes(0, large) == 0 && scratch_bytes(8, 8) == 0, "small products take none");
    for (const unsigned threads : {1, 2, 3, 7, 64}) {
      const std::size_t an = log_uniform(1 << 19, 1 << 30);
      for (const std::size_t bn : {an, uniform(1 << 19, 1 << 30)}) {
        const std::size_t size = (an + bn) * sizeof(mp_limb_t);
        require(10 * scratch_bytes(an, bn, {threads}) <= 31 * size, "3.1 times is enough");
        require(scratch_bytes(an, bn, {threads, size}) <= size, "the limit is kept");
        const Error error = error_of([&] {
          static_cast<void>(scratch_bytes(an, bn, {threads, 1}));
        });
        require(error.status() == NTTMUL_ERROR_MEMORY_LIMIT, "one byte is too little");
      }
    }
  });
}

// For equal lengths it covers a square too, which may take more.
BOOST_AUTO_TEST_CASE(scratch_bytes_is_at_most_2_4_times_a_large_balanced_product) {
  on_every_backend([] {
    for (const std::size_t n : {std::size_t{1} << 20, log_uniform(1 << 20, 1 << 30)}) {
      require(10 * scratch_bytes(n + 1, n, {1}) <= 24 * (2 * n + 1) * sizeof(mp_limb_t),
              "2.4 times is enough for " + std::to_string(n) + " limbs");
    }
  });
}

BOOST_AUTO_TEST_CASE(a_product_maps_what_scratch_bytes_foretells,
                     *boost::unit_test::precondition(can_measure)) {
  const std::size_t an = uniform(1 << 19, 600'000);
  for (const std::size_t bn : {an - 1, std::size_t{30'000}}) {
    const Trial trial(Call::product, random_limbs(an), random_limbs(bn));
    on_every_backend([&] {
      // One balanced transform fits 2.5 times the product only if it is packed.
      const std::size_t size = (an + bn) * sizeof(mp_limb_t);
      for (const std::size_t limit : {std::size_t{0}, 5 * size / 2, size}) {
        const std::size_t predicted = scratch_bytes(an, bn, {1, limit});
        const std::size_t taken = bytes_taken(trial, {1, limit});
        require(
            taken <= predicted + heap_slack && predicted <= taken + heap_slack,
            std::to_string(taken) + " bytes are the " + std::to_string(predicted) + " predicted");
      }
    });
  }
}

}  // namespace nttmul::test
