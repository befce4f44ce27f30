// Threads that help one caller at a time through numbered tasks.
#pragma once

#include <pthread.h>
#include <sys/types.h>

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

namespace nttmul::detail {

/// A task takes its own index and that of the thread which runs it; the caller is thread 0.
struct Job {
  void (*run)(const void* context, std::size_t task, unsigned thread) noexcept;
  const void* context;
};

/// Tasks are claimed one at a time, so nobody waits for a thread that is slow to start.
class Team {
 public:
  Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  /// False in a child of fork, where the threads do not exist and the team must be abandoned.
  [[nodiscard]] bool is_alive() const;

  /// Starts threads until there are so many with the caller, or until one cannot be started.
  void grow(unsigned threads) noexcept;

  /// Offers tasks 0 to count - 1 to the first `threads` threads.
  void start(Job job, std::size_t count, unsigned threads);

  /// Runs one task, if any is left for that thread.
  bool work(unsigned thread = 0);
  [[nodiscard]] std::size_t finished() const { return count_ - unfinished_.load(); }

  /// Drops the tasks that have not begun, and waits for those that have.
  void finish();

 private:
  static constexpr int task_bits = 40;

  static void* thread_main(void* team);
  [[nodiscard]] static bool offers(std::uint64_t offer, unsigned thread);
  void wait_for_work(unsigned thread);

  /// The threads allowed, above the number of tasks unclaimed. One word, so that a claim is
  /// checked against the job that it is a claim on.
  alignas(64) std::atomic<std::uint64_t> offer_{0};
  std::atomic<std::size_t> unfinished_{0};
  Job job_{};
  std::size_t count_ = 0;
  std::atomic<int> callers_cpu_{-1};

  std::atomic<bool> stopping_{false};
  std::atomic<unsigned> sleepers_{0};
  std::atomic<unsigned> started_{0};
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<pthread_t> threads_;
  pid_t process_;
};

}  // namespace nttmul::detail
