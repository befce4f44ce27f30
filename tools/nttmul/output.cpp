#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>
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

/// Follows a link to a file that does not exist yet too. The path must be free of loops.
std::filesystem::path follow_links(std::filesystem::path path) {
  while (std::filesystem::is_symlink(path)) {
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

Output::Output(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  struct stat existing {};
  if (path == "-" || path == "/dev/stdout") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (stat(path.c_str(), &existing) != 0) {
    if (errno == ENOENT && !path.empty()) {
      open_temporary(new_file_mode());
    }
  } else if (!S_ISREG(existing.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY);
  } else if (access(path.c_str(), W_OK) == 0) {
    open_temporary(existing.st_mode & 0777);
  }
  if (descriptor_ < 0) {
    fail();
  }
}

Output::~Output() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
  unfinished_file = nullptr;
}

void Output::open_temporary(unsigned mode) {
  const std::filesystem::path target = follow_links(name_);
  target_ = target;
  temporary_ = target.parent_path() / ".nttmul-XXXXXX";
  // No signal may come between the file's creation and the handler's knowing of it.
  sigset_t blocked;
  sigset_t before;
  sigfillset(&blocked);
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  for (const int signal : fatal_signals) {
    handle(signal, remove_and_die);
  }
  descriptor_ = mkstemp(temporary_.data());
  if (descriptor_ >= 0) {
    unfinished_file = temporary_.c_str();
    fchmod(descriptor_, mode);  // fails where the file system has no modes
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void Output::commit(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail();
    }
  }
  const bool replacing = !temporary_.empty();
  if ((replacing && fsync(descriptor_) != 0) || close(std::exchange(descriptor_, -1)) != 0 ||
      (replacing && rename(temporary_.c_str(), target_.c_str()) != 0)) {
    fail();
  }
  unfinished_file = nullptr;
  temporary_.clear();
}

void Output::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + name_);
}

void survive_failed_writes() {
  // Unlike SIG_IGN, a handler is not passed on to the program that `run` starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) {
    handle(signal, [](int) {});
  }
}

}  // namespace nttmul::command
