#include "runtime/team.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <new>
#include <thread>

#include "plan/modular.hpp"
#include "plan/tuning.hpp"
#include "runtime/host_state.hpp"
#include "runtime/stack.hpp"

namespace nttmul::detail {
namespace {

/// Kernels use under 64 KiB. The rest is for GMP and sanitizers.
constexpr std::size_t stack_bytes = std::size_t{768} << 10;

/// How long an idle thread sleeps before it ends.
constexpr std::chrono::milliseconds idle_time{100};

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
  // A mask that someone else has set in between stays.
  cpu_set_t now;
  if (sched_setaffinity(0, sizeof others, &others) == 0 &&
      sched_getaffinity(0, sizeof now, &now) == 0 && CPU_EQUAL(&now, &others)) {
    sched_setaffinity(0, sizeof allowed, &allowed);
  }
#endif
}

}  // namespace

Team::Process Team::Process::current() {
  static constinit std::atomic<unsigned> forks{0};
  static constinit std::atomic<bool> counting{false};
  if (!counting) counting = pthread_atfork(nullptr, nullptr, [] { ++forks; }) == 0;
  return {getpid(), forks};
}

Team::Team() : process_(Process::current()) {}

Team::~Team() {
  const Uninterrupted scope;
  notice_fork();
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (const Seat& seat : seats_) {
    if (seat.thread) pthread_join(*seat.thread, nullptr);
  }
}

void Team::notice_fork() {
  const Process process = Process::current();
  if (process == process_) return;
  process_ = process;
  // These may have been copied locked, or with waiters.
  std::construct_at(&mutex_);
  std::construct_at(&wake_);
  seats_.clear();
  sleepers_ = 0;
  present_ = 1;
}

void Team::grow(unsigned threads) noexcept {
  const Uninterrupted scope;
  const std::lock_guard lock(mutex_);
  try {
    seats_.resize(std::max<std::size_t>(seats_.size(), threads - 1));
  } catch (const std::bad_alloc&) {
    return;
  }
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, thread_stack_size(stack_bytes));
  for (; present_ < threads; ++present_) {
    Seat& seat = seats_[present_ - 1];
    if (seat.working) continue;
    if (seat.thread) pthread_join(*seat.thread, nullptr);
    seat = {};
    pthread_t thread{};
    if (pthread_create(&thread, &attributes, thread_main, this) != 0) break;
    seat = {thread, true};
  }
  pthread_attr_destroy(&attributes);
}

void Team::start(Job job, std::size_t first, std::size_t count, unsigned threads) {
  if (present_ < threads) grow(threads);
  job_ = job;
  count_ = count;
  unfinished_ = count - first;
  callers_cpu_.store(current_cpu(), std::memory_order_relaxed);
  offer_ = std::uint64_t{threads} << task_bits | (count - first);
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

std::size_t Team::finish() {
  const std::size_t withdrawn = offer_.exchange(0) & low_bits(task_bits);
  for (int spins = 0; spins < idle_spins && unfinished_ != withdrawn; ++spins) relax(spins);
  // Spinning on would use up a CPU quota, or starve a thread of lower priority.
  while (unfinished_ != withdrawn) {
    const ErrnoKept kept;
    const CancellationDeferred deferred;
    std::this_thread::sleep_for(std::chrono::microseconds(20));
  }
  return count_ - withdrawn;
}

void* Team::thread_main(void* team) {
  declare_stack(stack_bytes);
  Team& self = *static_cast<Team*>(team);
  const unsigned thread = self.find_seat();
  while (self.wait_for_work(thread)) {
    leave_cpu(self.callers_cpu_.load(std::memory_order_relaxed));
    while (self.work(thread)) continue;
  }
  return nullptr;
}

unsigned Team::find_seat() {
  const std::lock_guard lock(mutex_);
  const auto own = std::ranges::find(seats_, std::optional(pthread_self()), &Seat::thread);
  return static_cast<unsigned>(own - seats_.begin()) + 1;
}

bool Team::wait_for_work(unsigned thread) {
  const auto ready = [&] { return offers(offer_, thread) || stopping_; };
  for (int spins = 0; spins < idle_spins; ++spins) {
    if (ready()) return !stopping_;
    relax(spins);
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  const bool woken = wake_.wait_for(lock, idle_time, ready);
  --sleepers_;
  if (woken) return !stopping_;
  seats_[thread - 1].working = false;
  present_ = std::min(present_.load(), thread);
  return false;
}

}  // namespace nttmul::detail
