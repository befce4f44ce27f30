// nttmul compare
#include <algorithm>
#include <climits>
#include <iomanip>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "commands.hpp"
#include "process.hpp"
#include "trials.hpp"

namespace nttmul::command {
namespace {

/// The product of two such numbers still fits an mpz_t.
constexpr mp_bitcnt_t max_bits = mp_bitcnt_t{INT_MAX / 2} * GMP_NUMB_BITS;

bool is_product(const Trial& trial) { return std::string_view(trial.name) == "mul"; }

const char* rival(const Trial& trial) { return is_product(trial) ? "mpz_mul" : "GMP"; }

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

bool compare_one(const Trial& trial, const std::string& size) {
  const mpz_class bits = parse_number({"BITS", size}, {});
  if (bits < 1 || bits > max_bits) {
    throw std::runtime_error("BITS must be from 1 to " + std::to_string(max_bits));
  }
  print_setting();
  std::cout << "operands  " << trial.operands << ' ' << bits.get_ui() << " bits" << std::endl;
  const auto [gmp, ours, equal] = trial.measure(bits.get_ui());
  std::cout << std::left << std::setw(10) << rival(trial) << duration(gmp) << "\nnttmul    "
            << duration(ours) << "\nspeed-up  " << figure(gmp / ours, "x") << '\n';
  return equal;
}

bool compare_sizes(const Trial& trial) {
  const auto print_row = [](const auto&... cells) {
    ((std::cout << std::setw(11) << cells), ...) << std::endl;
  };
  print_setting();
  print_row("bits", rival(trial), "nttmul", "speed-up");
  for (mp_bitcnt_t bits = 100; bits <= trial.table_bits && std::cout; bits *= 10) {
    const auto [gmp, ours, equal] = trial.measure(bits);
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
  const Trial& trial = *std::ranges::find(trials(), arguments.operation, &Trial::name);
  const bool equal = arguments.bits ? compare_one(trial, *arguments.bits) : compare_sizes(trial);
  if (is_product(trial)) {
    std::cout << (equal ? "the products are equal\n" : "THE PRODUCTS DIFFER\n");
  } else {
    std::cout << (equal ? "the results are equal\n" : "THE RESULTS DIFFER\n");
  }
  return equal ? exit_success : exit_false;
}

}  // namespace nttmul::command
