// soak SECONDS: random calls against GMP, with the time shared between the machine's back ends.
// soak --backends lists those.
#include <sys/mman.h>

#include <chrono>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <string>

#include "fuzz/random_call.hpp"
#include "support/child.hpp"
#include "support/settings.hpp"

namespace {

using namespace nttmul::test;
using Seconds = std::chrono::duration<double>;

/// Returns how many calls gave a result, which GMP confirmed.
long soak(const std::string& backend, Seconds duration) {
  const auto choose = [](std::uint64_t most) { return uniform(0, most); };
  const auto end = std::chrono::steady_clock::now() + duration;
  long checked = 0;
  long refused = 0;
  do {
    // Each class of sizes gets a like share of the time.
    const std::size_t draw = choose(999);
    const unsigned size_bits = light() ? 14 : draw == 0 ? 22 : draw < 30 ? 18 : 14;
    ++(check_random_call(choose, size_bits) ? checked : refused);
  } while (std::chrono::steady_clock::now() < end);
  std::cout << backend << ": " << checked << " results agree with GMP, " << refused
            << " memory limits refused" << std::endl;
  return checked;
}

}  // namespace

int main(int argc, char** argv) try {
  const auto backends = machine_backends();
  if (argc == 2 && std::string(argv[1]) == "--backends") {
    for (const std::string& name : backends) std::cout << name << '\n';
    return 0;
  }
  char* end = nullptr;
  const Seconds duration(argc == 2 ? std::strtod(argv[1], &end) : 0);
  if (!(duration.count() > 0) || *end != '\0') {
    std::cerr << "usage: soak SECONDS | --backends\n";
    return 2;
  }
  std::cout << "NTTMUL_TEST_SEED=" << seed() << std::endl;
  void* const shared =
      mmap(nullptr, sizeof(long), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  require(shared != MAP_FAILED, "mmap succeeds");
  long& total = *static_cast<long*>(shared);
  for (const std::string& name : backends) {
    const std::string failure =
        failure_on_backend(name, [&] { total += soak(name, duration / backends.size()); });
    require(failure.empty(), (name + " stays exact: ").append(failure));
  }
  std::cout << total << " results agree with GMP in all\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << "soak: " << error.what() << '\n';
  return 1;
}
