#include "gmp/report.hpp"

#include <fcntl.h>
#include <nttmul/nttmul.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <optional>
#include <string_view>
#include <utility>

#include "gmp/copies.hpp"
#include "runtime/host_state.hpp"

namespace nttmul::detail {

constinit std::atomic<bool> counting{false};
constinit std::atomic<unsigned long> calls_taken{0};

namespace {

constinit std::atomic<bool> was_called{false};
constinit std::atomic<unsigned> obstacles{0};

bool verbose() {
  const char* const value = std::getenv("NTTMUL_VERBOSE");
  return value != nullptr && *value != '\0' && std::string_view(value) != "0";
}

bool met(Obstacle obstacle) { return (obstacles >> static_cast<int>(obstacle)) % 2 != 0; }

/// Standard error as the process was given it. The program may close it before it ends, and may
/// open a file of its own under the same number, or under that of the duplicate.
class KeptStream {
 public:
  KeptStream() : file_(file_of(STDERR_FILENO)) {
    constexpr int high_number = 200;  // out of the way of a script's redirections
    duplicate_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, high_number);
    if (duplicate_ < 0) duplicate_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  }

  /// One that still leads there, or -1.
  [[nodiscard]] int descriptor() const {
    for (const int number : {duplicate_, STDERR_FILENO}) {
      if (file_ && file_of(number) == file_) return number;
    }
    return -1;
  }

 private:
  using File = std::optional<std::pair<dev_t, ino_t>>;

  static File file_of(int descriptor) {
    struct stat status {};
    return fstat(descriptor, &status) == 0 ? File({status.st_dev, status.st_ino}) : File();
  }

  File file_;
  int duplicate_ = -1;
};

constinit std::optional<KeptStream> kept_stream;

const char* remark() {
  if (!was_called) {
    return is_gmp_loaded()
               ? "GMP is loaded, but no call reached the accelerator: if the program loads it with "
                 "RTLD_DEEPBIND, try nttmul run --preload-gmp"
               : "no call reached the accelerator: the program uses no GMP, links it statically, "
                 "or loads it with RTLD_DEEPBIND, for which try nttmul run --preload-gmp";
  }
  if (met(Obstacle::switched_off)) return "NTTMUL_ACCELERATE is 0";
  const char* backend = "";
  unsigned threads = 0;
  if (nttmul_backend(&backend) != NTTMUL_OK || nttmul_threads(&threads) != NTTMUL_OK) {
    return nttmul_last_error();
  }
  if (met(Obstacle::bad_setting)) return "NTTMUL_BACKEND or NTTMUL_THREADS was unusable";
  if (met(Obstacle::no_memory)) return "calls were left to GMP for lack of memory";
  if (met(Obstacle::small_stack))
    return "calls were left to GMP on a small stack, or a coroutine's";
  if (met(Obstacle::other_copy)) return "mpz functions were left to a second copy of GMP";
  if (calls_taken == 0) return "every call was too small to gain";
  if (met(Obstacle::incomplete)) return "mpn products only, since this GMP lacks some functions";
  if (met(Obstacle::unchecked))
    return "documented functions only, since this release of GMP is unchecked";
  return backend;
}

/// If the reader has gone, the report must not change how the process ends.
void discard_sigpipe() {
  sigset_t pipe;
  sigemptyset(&pipe);
  sigaddset(&pipe, SIGPIPE);
  const timespec at_once{};
  sigtimedwait(&pipe, nullptr, &at_once);
}

[[gnu::constructor]] void prepare_report() {
  if (!verbose()) return;
  const ErrnoKept kept;
  kept_stream.emplace();
  pthread_atfork(nullptr, nullptr, [] { calls_taken = 0; });
}

[[gnu::destructor]] void report() {
  if (!kept_stream && !verbose()) return;
  const Uninterrupted scope;
  const int descriptor = kept_stream ? kept_stream->descriptor() : STDERR_FILENO;
  if (dprintf(descriptor, "nttmul-gmp: took over %lu products in %s (%s)\n", calls_taken.load(),
              program_invocation_short_name, remark()) < 0 &&
      errno == EPIPE) {
    discard_sigpipe();
  }
}

}  // namespace

void note_first_call() {
  was_called = true;
  counting = kept_stream || verbose();
}

void note(Obstacle obstacle) {
  if (!met(obstacle)) obstacles |= 1U << static_cast<int>(obstacle);
}

}  // namespace nttmul::detail
