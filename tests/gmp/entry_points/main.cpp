// A program that knows only GMP, to be compared with and without the accelerator.
//
//   entry-points                      lists the functions
//   entry-points FUNCTION SEED LIMBS  calls one of them, and prints a line for each call
//
// A line has the arguments, an arrow, and all that GMP's contract lets the caller see afterwards.
// There "b[-7 in 9]" is a negative variable of 7 limbs with room for 9. "kept" or "moved" is said
// of a variable's block only where GMP keeps it.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "call.hpp"

namespace {

static_assert(GMP_NUMB_BITS == 64);

void show_ending(void (*invalid_call)()) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(SIGFPE, SIG_DFL);  // a sanitizer would catch it
    invalid_call();
    _exit(0);
  }
  int status = 0;
  require(child > 0 && waitpid(child, &status, 0) == child, "no child process");
  std::printf(" invalid -> %s %d\n", WIFSIGNALED(status) ? "signal" : "exit",
              WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
}

void exercise(const Function& function) {
  mp_set_memory_functions(allocate, reallocate, release);
  const long rounds = function.rounds * std::clamp(3000.0 / most_limbs, 0.25, 1.0);
  for (long i = 0; i < rounds; ++i) {
    std::printf("%s", function.name);
    function.round();
    require(live_blocks() == 0, "a block leaked");
    std::printf("\n");
  }
  for (const auto invalid_call : function.invalid_calls) {
    std::printf("%s", function.name);
    show_ending(invalid_call);
  }
}

}  // namespace

int main(int argc, char** argv) {
  std::setvbuf(stdout, nullptr, _IOLBF, 0);  // a crash must not lose the lines before it
  for (const auto group :
       {product_functions, division_functions, power_functions, radix_functions}) {
    for (const Function& function : group()) {
      if (argc == 1) std::puts(function.name);
      if (argc != 4 || std::strcmp(argv[1], function.name) != 0) continue;
      random_state = std::strtoull(argv[2], nullptr, 10);
      for (const char* c = function.name; *c != 0; ++c) random_state = random_word() + *c;
      most_limbs = std::max(std::atol(argv[3]), 1L);
      exercise(function);
      return 0;
    }
  }
  if (argc != 1) std::fputs("usage: entry-points [FUNCTION SEED LIMBS]\n", stderr);
  return argc == 1 ? 0 : 2;
}
