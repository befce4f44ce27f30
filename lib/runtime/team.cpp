#include "runtime/team.hpp"

#include <sched.h>
#include <unistd.h>

#include <csignal>
#include <new>

#include "plan/modular.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {
namespace {

/// Kernels use under 64 KiB. The rest is for thread-local storage and sanitizers.
constexpr std::size_t stack_bytes = std::size_t{1} << 20;

/// Now and then gives way, in case there are more threads than cores.
void relax(int spins) {
  if (spins % 256 == 255) sched_yield();
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

/// The CPU that this thread is on, or -1.
int current_cpu() {
#ifdef __linux__
  return sched_getcpu();
#else
  return -1;
#endif
}

/// A scheduler may wake a thread on the CPU of its waker, and leave both there for longer than a
/// product takes. This moves the thread to any other that it may use, without binding it.
void leave_cpu([[maybe_unused]] int cpu) {
#ifdef __linux__
  cpu_set_t allowed;
  if (cpu < 0 || cpu != current_cpu() || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return;
  cpu_set_t others = allowed;
  CPU_CLR(cpu, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0)
    sched_setaffinity(0, sizeof allowed, &allowed);
#endif
}

/// Threads inherit the mask: the program's signals must not be handled on ours.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&all, fault);
    pthread_sigmask(SIG_SETMASK, &all, &saved_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

 private:
  sigset_t saved_{};
};

}  // namespace

Team::Team() : process_(getpid()) {}

Team::~Team() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
}

bool Team::is_alive() const { return process_ == getpid(); }

void Team::grow(unsigned threads) noexcept {
  if (threads_.size() + 1 >= threads) return;
  try {
    threads_.reserve(threads - 1);
  } catch (const std::bad_alloc&) {
    return;
  }
  const SignalsBlocked blocked;
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_t thread{};
  while (threads_.size() + 1 < threads &&
         pthread_create(&thread, &attributes, thread_main, this) == 0) {
    threads_.push_back(thread);
  }
  pthread_attr_destroy(&attributes);
}

void Team::start(Job job, std::size_t count, unsigned threads) {
  job_ = job;
  count_ = count;
  unfinished_ = count;
  callers_cpu_.store(current_cpu(), std::memory_order_relaxed);
  offer_ = std::uint64_t{threads} << task_bits | count;
  if (sleepers_ != 0) {
    const std::lock_guard lock(mutex_);
    wake_.notify_all();
  }
}

bool Team::offers(std::uint64_t offer, unsigned thread) {
  return (offer & low_bits(task_bits)) != 0 && thread < offer >> task_bits;
}

bool Team::work(unsigned thread) {
  std::uint64_t offer = offer_.load();
  do {
    if (!offers(offer, thread)) return false;
  } while (!offer_.compare_exchange_weak(offer, offer - 1));
  job_.run(job_.context, count_ - (offer & low_bits(task_bits)), thread);
  --unfinished_;
  return true;
}

void Team::finish() {
  const std::size_t dropped = offer_.exchange(0) & low_bits(task_bits);
  for (int spins = 0; unfinished_ != dropped; spins = (spins + 1) % 256) relax(spins);
}

void* Team::thread_main(void* team) {
  Team& self = *static_cast<Team*>(team);
  const unsigned thread = ++self.started_;
  while (!self.stopping_) {
    self.wait_for_work(thread);
    leave_cpu(self.callers_cpu_.load(std::memory_order_relaxed));
    while (self.work(thread)) continue;
  }
  return nullptr;
}

void Team::wait_for_work(unsigned thread) {
  const auto ready = [&] { return offers(offer_, thread) || stopping_; };
  for (int spins = 0; spins < idle_spins; ++spins) {
    if (ready()) return;
    relax(spins);
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  wake_.wait(lock, ready);
  --sleepers_;
}

}  // namespace nttmul::detail
