// nttmul-probe WHO LIMBS THREADS MEMORY_LIMIT, where WHO is as harness/fresh.hpp says.
// Makes the first call of a process, and prints its seconds and the bytes by which it raised
// the peak of resident memory.
#include <malloc.h>

#include <exception>
#include <fstream>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness/operands.hpp"
#include "harness/operation.hpp"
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

template <class Call>
void measure(const Call& call) {
  // What the operands' making took must neither serve the call nor count as its peak.
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
  const std::size_t before = status_bytes("VmRSS:");
  const nttmul::bench::Stopwatch watch;
  call();
  const double seconds = watch.seconds();
  std::cout << seconds << ' ' << status_bytes("VmHWM:") - before << '\n';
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
  if (who.starts_with("nttmul:") || who.starts_with("gmp:")) {
    const Operation operation = make_operation(who.substr(who.find(':') + 1), n);
    nttmul_options settings = NTTMUL_OPTIONS_INIT;
    settings.threads = options.threads;
    settings.memory_limit = options.memory_limit;
    measure([&] { who.starts_with("gmp") ? operation.gmp(1) : operation.ours(&settings, 1); });
    return 0;
  }
  Multiply* other = nullptr;
  if (who != "nttmul") other = who == "gmp" ? mpn_mul : Peer(who).function<Multiply>();

  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  measure([&] {
    if (other != nullptr) {
      other(r.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
    } else {
      nttmul::fft_mul(r, a, b, options);
    }
  });
  require_residues(r, a, b);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "nttmul-probe: " << error.what() << '\n';
  return 1;
}
