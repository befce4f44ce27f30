// nttmul-probe WHO AN BN THREADS MEMORY_LIMIT, where WHO is as harness/fresh.hpp says, and BN is at
// most AN or is "square". Makes the first call of a process, and prints its seconds and the bytes
// by which it raised the peak of resident memory.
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
  if (arguments.size() != 5) throw std::invalid_argument("needs WHO AN BN THREADS MEMORY_LIMIT");
  const std::string& who = arguments[0];
  const std::size_t an = std::stoull(arguments[1]);
  const bool square = arguments[2] == "square";
  const std::size_t bn = square ? an : std::stoull(arguments[2]);
  if (bn == 0 || bn > an) throw std::invalid_argument("needs 1 <= BN <= AN");
  const nttmul::Options options{.threads = static_cast<unsigned>(std::stoul(arguments[3])),
                                .memory_limit = std::stoull(arguments[4])};
  if (who.starts_with("nttmul:") || who.starts_with("gmp:")) {
    const Operation operation = make_operation(who.substr(who.find(':') + 1), an);
    nttmul_options settings = NTTMUL_OPTIONS_INIT;
    settings.threads = options.threads;
    settings.memory_limit = options.memory_limit;
    measure([&] { who.starts_with("gmp") ? operation.gmp(1) : operation.ours(&settings, 1); });
    return 0;
  }
  Multiply* other = nullptr;
  if (who != "nttmul") other = who == "gmp" ? mpn_mul : Peer(who).function<Multiply>();

  const Limbs a = random_limbs(an);
  const Limbs second = random_limbs(square ? 0 : bn);
  const Limbs& b = square ? a : second;
  Limbs r(an + bn);
  measure([&] {
    if (square && who == "gmp") {
      mpn_sqr(r.data(), a.data(), std::ssize(a));
    } else if (other != nullptr) {
      other(r.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
    } else {
      nttmul::fft_mul(r, a, b, options);
    }
  });
  require_residues(r, a, b, who);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "nttmul-probe: " << error.what() << '\n';
  return 1;
}
