// Threads that help one caller at a time through numbered tasks.
#pragma once

#include <pthread.h>
#include <sys/types.h>

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

namespace nttmul::detail {

/// A task takes its own index and that of the thread which runs it; the caller is thread 0.
struct Job {
  void (*run)(const void* context, std::size_t task, unsigned thread) noexcept;
  const void* context;
};

/// Tasks are claimed one at a time, so nobody waits for a thread that is slow to start. A thread
/// that finds none for a while ends, since a process lasts as long as its last thread.
class Team {
 public:
  Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  /// In a child of fork, forgets the threads, which do not exist there. It comes before `start`
  /// whenever the program's own code has run.
  void notice_fork();

  /// Offers tasks `first` to count - 1 to the first `threads` threads, or as many as can be
  /// started.
  void start(Job job, std::size_t first, std::size_t count, unsigned threads);

  /// Runs one task, if any is left for that thread.
  bool work(unsigned thread = 0);

  /// Withdraws the tasks that have not begun, and waits for those that have. Returns the first
  /// that was withdrawn, or the count.
  std::size_t finish();

 private:
  static constexpr int task_bits = 40;

  /// A child may get the id of an ancestor that has ended, or the same id in a new namespace.
  struct Process {
    pid_t id;
    unsigned forks;
    static Process current();
    bool operator==(const Process&) const = default;
  };

  struct Seat {
    std::optional<pthread_t> thread;  ///< until it is joined
    bool working = false;
  };

  void grow(unsigned threads) noexcept;
  static void* thread_main(void* team);
  unsigned find_seat();
  [[nodiscard]] static bool offers(std::uint64_t offer, unsigned thread);

  /// False if the thread is to end.
  bool wait_for_work(unsigned thread);

  /// The threads allowed, above the number of tasks unclaimed. One word, so that a claim is
  /// checked against the job that it is a claim on.
  alignas(64) std::atomic<std::uint64_t> offer_{0};
  std::atomic<std::size_t> unfinished_{0};
  Job job_{};
  std::size_t count_ = 0;
  std::atomic<int> callers_cpu_{-1};

  std::atomic<bool> stopping_{false};
  std::atomic<unsigned> sleepers_{0};
  std::atomic<unsigned> present_{1};  // every thread below this is working
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<Seat> seats_;  // of thread 1 and up
  Process process_;
};

}  // namespace nttmul::detail
