// What the accelerator does for unchanged programs. Each case runs in fresh processes, with and
// without it by turns; each side keeps its best time, and both must print the same.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <limits>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>

#include "harness/stopwatch.hpp"

namespace {

const std::string gmp_program = "'" NTTMUL_GMP_PROGRAM "' ";

std::string output_of(const std::string& command) {
  std::string output;
  std::array<char, 1 << 16> block{};
  std::FILE* pipe = popen(command.c_str(), "r");
  while (pipe != nullptr && std::feof(pipe) == 0 && std::ferror(pipe) == 0) {
    output.append(block.data(), std::fread(block.data(), 1, block.size(), pipe));
  }
  if (pipe == nullptr || pclose(pipe) != 0 || output.empty()) {
    throw std::runtime_error("cannot run " + command);
  }
  return output;
}

/// Who holds the stopwatch: this process, or the program, which then prints its time first.
enum class Clock { outside, inside };

struct Side {
  std::string command;
  std::string output{};
  double best = std::numeric_limits<double>::infinity();

  void take_turn(Clock clock) {
    const nttmul::bench::Stopwatch watch;
    output = output_of(command);
    double seconds = watch.seconds();
    if (clock == Clock::inside) {
      std::size_t length = 0;
      seconds = std::stod(output, &length);
      output.erase(0, length);
    }
    best = std::min(best, seconds);
  }
};

bool results_differed = false;

void race(benchmark::State& state, Side without, Side with, Clock clock, int turns) try {
  for ([[maybe_unused]] const auto iteration : state) {
    for (int turn = 0; turn < turns; ++turn) {
      without.take_turn(clock);
      with.take_turn(clock);
      if (with.output != without.output) {
        results_differed = true;
        throw std::runtime_error("the results differ");
      }
    }
    state.SetIterationTime(with.best);
  }
  state.counters["without_s"] = without.best;
  state.counters["with_s"] = with.best;
  state.counters["speed_up"] = without.best / with.best;
} catch (const std::runtime_error& error) {
  state.SkipWithError(error.what());
}

template <typename Run>
void add(const std::string& name, Run run) {
  benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(1)->UseManualTime();
}

void add_preloaded(const std::string& name, const std::string& command, Clock clock) {
  add(name, [=](benchmark::State& state) {
    race(state, {command}, {"export LD_PRELOAD='" NTTMUL_ACCELERATOR "'; " + command}, clock,
         name.starts_with("small/") ? 9 : 2);
  });
}

/// `nttmul mul` on two files of ten million digits, against a plain GMP program.
void multiply_files(benchmark::State& state) {
  std::string directory = std::filesystem::temp_directory_path() / "nttmul-bench-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) {
    return state.SkipWithError("cannot make a temporary directory");
  }
  std::mt19937 source;
  for (const char* file : {"/a", "/b"}) {
    std::string digits(10'000'000, '0');  // NOLINT(bugprone-string-constructor)
    std::ranges::generate(digits, [&] { return static_cast<char>('0' + source() % 10); });
    std::ofstream(directory + file) << digits << '\n';
  }
  const std::string enter = "cd '" + directory + "' && ";
  race(state, {enter + gmp_program + "a b"}, {enter + "'" NTTMUL_COMMAND "' mul @a @b --threads 1"},
       Clock::outside, 2);
  std::filesystem::remove_all(directory);
}

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  std::istringstream names(output_of(gmp_program));
  for (std::string name; names >> name;) {
    add_preloaded(name, gmp_program + name, Clock::inside);
  }
  const std::string gp = " | gp -q -f -s 1G -D nbthreads=1";
  const std::string python = "/usr/bin/python3 -c 'from gmpy2 import *; ";
  add_preloaded("client/gp_pi", "echo 'default(realprecision, 3*10^6); print(Pi)'" + gp,
                Clock::outside);
  add_preloaded("client/gmpy2_factorial", python + "print(fac(2*10**6))'", Clock::outside);
  add_preloaded("client/mpfr_pi", python + "print(const_pi(10**7).digits())'", Clock::outside);
  add("command/mul", multiply_files);
  benchmark::RunSpecifiedBenchmarks();
  return results_differed ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << "nttmul-bench-accelerator: " << error.what() << '\n';
  return 2;
}
