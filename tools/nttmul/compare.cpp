// nttmul compare
#include <algorithm>
#include <chrono>
#include <climits>
#include <iomanip>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "commands.hpp"
#include "process.hpp"

namespace nttmul::command {
namespace {

/// The product of two such numbers still fits an mpz_t.
constexpr mp_bitcnt_t max_bits = mp_bitcnt_t{INT_MAX / 2} * GMP_NUMB_BITS;

/// Seconds a call: the best of at least two batches, each long enough for the clock.
template <typename Call>
double best_time(Call call) {
  constexpr double least_batch = 1e-3;
  constexpr double least_total = 0.05;
  double best = 0;
  double total = 0;
  for (unsigned batches = 0, calls = 1; batches < 2 || total < least_total; ++batches) {
    const auto start = std::chrono::steady_clock::now();
    for (unsigned i = 0; i < calls; ++i) {
      call();
    }
    const double taken =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = batches == 0 ? taken : std::min(best, taken / calls);
    total += taken;
    calls *= taken < least_batch ? 2 : 1;
  }
  return best;
}

struct Comparison {
  double gmp;
  double ours;
  bool equal;
};

Comparison measure(mp_bitcnt_t bits) {
  gmp_randclass random(gmp_randinit_default);
  random.seed(std::random_device()());
  const auto operand = [&] {
    mpz_class value = random.get_z_bits(bits);
    mpz_setbit(value.get_mpz_t(), bits - 1);
    return value;
  };
  const mpz_class a = operand();
  const mpz_class b = operand();
  mpz_class expected;
  mpz_class product;
  const double ours =
      best_time([&] { fft_mul(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); });
  const double gmp =
      best_time([&] { mpz_mul(expected.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); });
  return {gmp, ours, product == expected};
}

std::string figure(double value, const char* unit) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(value < 10 ? 2 : value < 100 ? 1 : 0) << value << unit;
  return text.str();
}

std::string duration(double seconds) {
  for (const char* unit : {" s", " ms", " us"}) {
    if (seconds >= 1) {
      return figure(seconds, unit);
    }
    seconds *= 1000;
  }
  return figure(seconds, " ns");
}

void print_setting() {
  const std::string_view name = backend();  // may throw
  std::cout << "back end  " << name << "\nthreads   " << threads() << std::endl;
}

bool compare_one(const std::string& size) {
  const mpz_class bits = parse_number({"BITS", size}, {});
  if (bits < 1 || bits > max_bits) {
    throw std::runtime_error("BITS must be from 1 to " + std::to_string(max_bits));
  }
  print_setting();
  std::cout << "operands  two random numbers of " << bits.get_ui() << " bits" << std::endl;
  const auto [gmp, ours, equal] = measure(bits.get_ui());
  std::cout << "mpz_mul   " << duration(gmp) << "\nnttmul    " << duration(ours) << "\nspeed-up  "
            << figure(gmp / ours, "x") << '\n';
  return equal;
}

bool compare_sizes() {
  const auto print_row = [](const auto&... cells) {
    ((std::cout << std::setw(11) << cells), ...) << std::endl;
  };
  print_setting();
  print_row("bits", "mpz_mul", "nttmul", "speed-up");
  for (mp_bitcnt_t bits = 100; bits <= 100'000'000 && std::cout; bits *= 10) {
    const auto [gmp, ours, equal] = measure(bits);
    print_row(bits, duration(gmp), duration(ours), figure(gmp / ours, "x"));
    if (!equal) {
      return false;
    }
  }
  return true;
}

}  // namespace

int compare(const CompareArguments& arguments) {
  set_variable("NTTMUL_ACCELERATE", "0");  // or mpz_mul would be nttmul too
  set_threads(arguments.threads);
  const bool equal = arguments.bits ? compare_one(*arguments.bits) : compare_sizes();
  std::cout << (equal ? "the products are equal\n" : "THE PRODUCTS DIFFER\n");
  return equal ? exit_success : exit_false;
}

}  // namespace nttmul::command
