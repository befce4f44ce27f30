// What belongs to the calling thread and must come back as it was: errno, the signal mask and the
// cancellation state.
#pragma once

#include <pthread.h>

#include <cerrno>
#include <csignal>
#include <initializer_list>

namespace nttmul::detail {

class ErrnoKept {
 public:
  ErrnoKept() = default;
  ErrnoKept(const ErrnoKept&) = delete;
  ErrnoKept& operator=(const ErrnoKept&) = delete;
  ~ErrnoKept() { errno = saved_; }

 private:
  int saved_ = errno;
};

/// A request by pthread_cancel waits for the caller's next cancellation point.
class CancellationDeferred {
 public:
  CancellationDeferred() { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &saved_); }
  CancellationDeferred(const CancellationDeferred&) = delete;
  CancellationDeferred& operator=(const CancellationDeferred&) = delete;
  ~CancellationDeferred() { pthread_setcancelstate(saved_, nullptr); }

 private:
  int saved_ = PTHREAD_CANCEL_ENABLE;
};

/// A handler may leave by longjmp, so none runs while that would do damage. Threads that start
/// meanwhile inherit the mask, and so never handle the program's signals.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t held;
    sigfillset(&held);
    // An instruction that raises one of these while it is blocked ends the process.
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS}) {
      sigdelset(&held, fault);
    }
    pthread_sigmask(SIG_BLOCK, &held, &saved_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

  /// Whether a signal waits that the caller's own mask would let through.
  [[nodiscard]] bool any_waits() const {
    sigset_t pending;
    sigpending(&pending);
    for (int number = 1; number < NSIG; ++number) {
      if (sigismember(&pending, number) == 1 && sigismember(&saved_, number) == 0) return true;
    }
    return false;
  }

 private:
  sigset_t saved_{};
};

/// For a scope that asks the system for something. It runs whole, and the caller sees no trace.
class Uninterrupted {
  ErrnoKept errno_;
  SignalsHeld signals_;
  CancellationDeferred cancellation_;
};

}  // namespace nttmul::detail
