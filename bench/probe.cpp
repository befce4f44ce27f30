// nttmul-probe WHO LIMBS THREADS MEMORY_LIMIT, where WHO is nttmul, gmp or a peer.
// Makes the first product of a process, and prints its seconds and the bytes by which it raised
// the peak of resident memory.
#include <exception>
#include <fstream>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness/operands.hpp"
#include "harness/peer.hpp"
#include "harness/stopwatch.hpp"

namespace {

std::size_t status_bytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return 1024 * std::stoull(line.substr(key.size()));
  }
  throw std::runtime_error("no " + key + " in /proc/self/status");
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace nttmul::bench;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() != 4) throw std::invalid_argument("needs WHO LIMBS THREADS MEMORY_LIMIT");
  const std::string& who = arguments[0];
  const std::size_t n = std::stoull(arguments[1]);
  const nttmul::Options options{.threads = static_cast<unsigned>(std::stoul(arguments[2])),
                                .memory_limit = std::stoull(arguments[3])};
  Multiply* other = nullptr;
  if (who != "nttmul") other = who == "gmp" ? mpn_mul : Peer(who).function<Multiply>();

  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  const std::size_t before = status_bytes("VmRSS:");
  const Stopwatch watch;
  if (other != nullptr) {
    other(r.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
  } else {
    nttmul::fft_mul(r, a, b, options);
  }
  const double seconds = watch.seconds();
  const std::size_t peak = status_bytes("VmHWM:");
  require_residues(r, a, b);
  std::cout << seconds << ' ' << peak - before << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << "nttmul-probe: " << error.what() << '\n';
  return 1;
}
