// Multiplies before main and after it, on each back end in a child of its own.
#include <cstdio>
#include <string>

#include "support/child.hpp"
#include "support/trial.hpp"

namespace {

using namespace nttmul::test;

/// What a check throws ends the process.
void multiply() {
  Rng source(1);
  const Trial trial(Call::product, random_limbs(70'001, source), random_limbs(70'001, source));
  trial.check();
  trial.check({.threads = 3});
  require(nttmul_mpn_mul(nullptr, nullptr, 1, nullptr, 1) == NTTMUL_ERROR_ARGUMENT &&
              *nttmul_last_error() != '\0',
          "an error has its message");
}

bool is_child = false;
int failures = 0;

/// Built before any static object of the library's, and so destroyed after them all.
struct Last {
  ~Last() {
    if (is_child) multiply();
  }
};

/// The children exit before main, which runs the destructors.
struct First {
  First() {
    for (const std::string& name : machine_backends()) {
      const std::string failure = failure_on_backend(name, [] {
        is_child = true;
        multiply();
      });
      if (failure.empty()) continue;
      std::printf("on %s: %s\n", name.c_str(), failure.c_str());
      ++failures;
    }
  }
};

[[gnu::init_priority(101)]] const Last last;
[[gnu::init_priority(102)]] const First first;

}  // namespace

int main() { return failures; }
