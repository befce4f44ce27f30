// What the accelerator does for unchanged programs. Each case runs in fresh processes, with and
// without it by turns; each side keeps its best time, and all must print the same. A large
// operation has a third side, the direct call of nttmul. For a GMP that binds its own calls, run
// this under LD_LIBRARY_PATH with what tools/symbolic-gmp makes.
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
#include <vector>

#include "harness/stopwatch.hpp"

namespace {

const std::string gmp_program = "'" NTTMUL_GMP_PROGRAM "' ";
const std::string direct_program = "'" NTTMUL_DIRECT_PROGRAM "' ";
const std::string preload = "export LD_PRELOAD='" NTTMUL_ACCELERATOR "'; ";

/// Powers, a division, a root and both conversions, on numbers of about 10 million digits.
constexpr const char* gmpy2_job =
    "import time; t = time.perf_counter(); a = mpz(3)**(2*10**7); b = mpz(7)**(6*10**6) + 1; "
    "q, r = divmod(a, b); s = isqrt(a + r); text = (a + q + s).digits(); x = mpz(text); "
    "print(time.perf_counter() - t, x % (2**61 - 1), len(text))'";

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

/// The sides are without the accelerator, with it, and perhaps direct.
void race(benchmark::State& state, std::vector<Side> sides, Clock clock, int turns) try {
  for ([[maybe_unused]] const auto iteration : state) {
    for (int turn = 0; turn < turns; ++turn) {
      for (Side& side : sides) {
        // Beside a direct call, GMP's time is only a guide, and takes far the longest.
        if (turn == 0 || sides.size() == 2 || &side != sides.data()) side.take_turn(clock);
        if (side.output != sides[0].output) {
          results_differed = true;
          throw std::runtime_error("the results differ");
        }
      }
    }
    state.SetIterationTime(sides[1].best);
  }
  state.counters["without_s"] = sides[0].best;
  state.counters["with_s"] = sides[1].best;
  state.counters["speed_up"] = sides[0].best / sides[1].best;
  if (sides.size() > 2) state.counters["over_direct"] = sides[1].best / sides.back().best;
} catch (const std::runtime_error& error) {
  state.SkipWithError(error.what());
}

template <typename Run>
void add(const std::string& name, Run run) {
  benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(1)->UseManualTime();
}

void add_preloaded(const std::string& name, const std::string& command, Clock clock, int turns) {
  add(name, [=](benchmark::State& state) {
    race(state, {{command}, {preload + command}}, clock, turns);
  });
}

void add_operation(const std::string& name, bool has_direct_call) {
  const auto add_size = [&](const std::string& group, const std::string& size, int turns) {
    const std::string arguments = name + ' ' + size;
    std::vector<Side> sides{{gmp_program + arguments}, {preload + gmp_program + arguments}};
    if (has_direct_call && group == "large/") sides.push_back({direct_program + arguments});
    add(group + name + '/' + size,
        [=](benchmark::State& state) { race(state, sides, Clock::inside, turns); });
  };
  for (const char* size : {"1", "2", "4", "8", "16"}) add_size("small/", size, 9);
  for (const char* size : {"24", "40", "80", "160", "300", "700", "1500", "4000"})
    add_size("middle/", size, 3);
  for (const char* size : {"30000", "400000"}) add_size("large/", size, has_direct_call ? 5 : 1);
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
  race(
      state,
      {{enter + gmp_program + "mul @a @b"}, {enter + "'" NTTMUL_COMMAND "' mul @a @b --threads 1"}},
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
  const std::string direct_names = '\n' + output_of(direct_program);
  for (std::string name; names >> name;) {
    add_operation(name, direct_names.find('\n' + name + '\n') != std::string::npos);
  }
  const std::string gp = " | gp -q -f -s 1G -D nbthreads=1";
  const std::string python = "/usr/bin/python3 -c 'from gmpy2 import *; ";
  add_preloaded("client/gp_pi", "echo 'default(realprecision, 3*10^6); print(Pi)'" + gp,
                Clock::outside, 2);
  add_preloaded("client/gmpy2_job", python + gmpy2_job, Clock::inside, 7);
  add_preloaded("client/gmpy2_factorial", python + "print(fac(2*10**6))'", Clock::outside, 2);
  add_preloaded("client/mpfr_pi", python + "print(const_pi(10**7).digits())'", Clock::outside, 2);
  add("command/mul", multiply_files);
  benchmark::RunSpecifiedBenchmarks();
  return results_differed ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << "nttmul-bench-accelerator: " << error.what() << '\n';
  return 2;
}
