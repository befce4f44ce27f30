#include "signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace nttmul::command {
namespace {

constexpr std::array fatal_signals{SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGXCPU,
                                   SIGABRT, SIGALRM, SIGUSR1, SIGUSR2};

std::atomic<const char*> unfinished_file{nullptr};

void remove_and_die(int signal) {
  if (const char* path = unfinished_file.load()) {
    unlink(path);
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

/// A signal that the parent ignores, as nohup does, stays ignored.
void handle(int signal, void (*handler)(int)) {
  if (std::signal(signal, handler) == SIG_IGN) {
    static_cast<void>(std::signal(signal, SIG_IGN));
  }
}

}  // namespace

RemovedOnSignal::RemovedOnSignal(std::filesystem::path path) : path_(std::move(path)) {
  unfinished_file = path_.c_str();
  for (const int signal : fatal_signals) {
    handle(signal, remove_and_die);
  }
}

RemovedOnSignal::~RemovedOnSignal() { unfinished_file = nullptr; }

void survive_failed_writes() {
  // Unlike SIG_IGN, a handler is not passed on to the program that `run` starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) {
    handle(signal, [](int) {});
  }
}

}  // namespace nttmul::command
