// What the command line asks for, beside Google Benchmark's own flags.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "harness/peer.hpp"

namespace nttmul::bench {

struct Settings {
  std::vector<Peer> peers;       ///< of type Multiply
  std::vector<Peer> poly_peers;  ///< of type Convolve
  std::size_t max_limbs = SIZE_MAX;
  std::size_t scale_limbs = 0;  ///< 0 leaves the scale run out
  std::vector<std::size_t> disk_limbs;
  std::size_t disk_memory = 256;  ///< in MiB
  std::string scratch = ".";
  int rounds = 7;
};

Settings& settings();

/// Throws std::invalid_argument.
void parse_settings(int argc, char** argv);

void print_usage();

}  // namespace nttmul::bench
