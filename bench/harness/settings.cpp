#include "harness/settings.hpp"

#include <benchmark/benchmark.h>

#include <charconv>
#include <iostream>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace nttmul::bench {
namespace {

template <class Number>
Number positive(std::string_view text) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end() || value < 1) {
    throw std::invalid_argument("not a positive number: " + std::string(text));
  }
  return value;
}

}  // namespace

Settings& settings() {
  static Settings instance;
  return instance;
}

void parse_settings(int argc, char** argv) {
  for (const std::string argument : std::span(argv, argc).subspan(1)) {
    const std::string value = argument.substr(argument.find('=') + 1);
    if (argument.starts_with("--poly-peer=")) {
      settings().poly_peers.emplace_back(value);
    } else if (argument.starts_with("--max-limbs=")) {
      settings().max_limbs = positive<std::size_t>(value);
    } else if (argument.starts_with("--scale=")) {
      settings().scale_limbs = positive<std::size_t>(value);
    } else if (argument.starts_with("--disk=")) {
      settings().disk_limbs.push_back(positive<std::size_t>(value));
    } else if (argument.starts_with("--disk-memory=")) {
      settings().disk_memory = positive<std::size_t>(value);
    } else if (argument.starts_with("--scratch=")) {
      settings().scratch = value;
    } else if (argument.starts_with("--rounds=")) {
      settings().rounds = positive<int>(value);
    } else if (argument.starts_with('-')) {
      throw std::invalid_argument("unknown option " + argument + "; try --help");
    } else {
      settings().peers.emplace_back(argument);
    }
  }
}

void print_usage() {
  std::cout << R"(nttmul-bench [OPTION]... [PEER]...

  PEER              NAME=FILE:SYMBOL[:MIN-MAX]: a function in a shared object, with the signature
                    of mpn_mul, timed beside GMP on operands of MIN to MAX limbs
  --poly-peer=PEER  the same for void f(r, a, an, b, bn, modulus) on 64-bit coefficients
  --max-limbs=N     leave out the cases with a longer operand
  --rounds=N        the most turns that a contestant has in one case (7)
  --scale=N         add the group scale/, with operands of N limbs
  --disk=N          add a case to the group disk/, with operands of N limbs
  --disk-memory=N   its memory limit in MiB (256)
  --scratch=DIR     where its files go (.)

Choose groups with --benchmark_filter=REGEX; docs/benchmarks.md lists them.

)";
  benchmark::PrintDefaultHelp();
}

}  // namespace nttmul::bench
