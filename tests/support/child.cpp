#include "support/child.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <nttmul/nttmul.hpp>
#include <stdexcept>

namespace nttmul::test {
namespace {

int run_child(const std::function<void()>& body) noexcept {
  // Boost.Test's handlers would survive a crash, and go on to the parent's remaining cases.
  for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV}) std::signal(signal, SIG_DFL);
  try {
    body();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace

void require(bool holds, std::string_view claim) {
  if (!holds) throw std::runtime_error("not true: " + std::string(claim));
}

std::string failure_in_child(const std::function<void()>& body) {
  std::fflush(nullptr);
  const pid_t child = fork();
  require(child >= 0, "fork succeeds");
  if (child == 0) std::exit(run_child(body));
  int status = 0;
  require(waitpid(child, &status, 0) == child, "waitpid succeeds");
  if (WIFSIGNALED(status)) return strsignal(WTERMSIG(status));
  return status == 0 ? "" : "exit status " + std::to_string(WEXITSTATUS(status));
}

std::string failure_on_backend(const std::string& name, const std::function<void()>& body) {
  return failure_in_child([&] {
    setenv("NTTMUL_BACKEND", name.c_str(), 1);
    unsetenv("NTTMUL_THREADS");
    body();
    require(backend() == name, "the back end in use is " + name);
  });
}

std::vector<std::string> machine_backends() {
  std::vector<std::string> names;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vbmi")) {
    names.emplace_back("avx512ifma");
  }
  if (__builtin_cpu_supports("avx512f")) names.emplace_back("avx512f");
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) names.emplace_back("avx2");
#elif defined(__aarch64__)
  names.emplace_back("neon");
#endif
  names.emplace_back("portable");
  return names;
}

}  // namespace nttmul::test
