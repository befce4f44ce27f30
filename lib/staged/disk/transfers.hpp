// Threads that wait for a disk, so that it always has several requests and the caller can work.
#pragma once

#include <pthread.h>

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <vector>

namespace nttmul::detail {

class Transfers {
 public:
  /// If no thread can be started, `wait` does the work.
  Transfers();
  Transfers(const Transfers&) = delete;
  Transfers& operator=(const Transfers&) = delete;

  /// Waits for the requests that have begun, and drops the others.
  ~Transfers();

  /// request(i) for each i below count, in any order and among those of earlier calls.
  void add(std::size_t count, std::function<void(std::size_t)> request);

  /// request(first, size) likewise, for parts of so many words.
  void add_in_parts(std::size_t words, std::function<void(std::size_t, std::size_t)> request);

  /// No later request begins until all earlier ones have ended.
  void fence();

  /// Returns when all have ended. If one throws, no more begin, and this throws the same.
  void wait();

 private:
  struct Batch {
    std::size_t count;
    std::function<void(std::size_t)> request;
    bool is_fence = false;  ///< for the batches after it
    std::size_t begun = 0;
    std::size_t ended = 0;
  };

  static void* thread_main(void* transfers);

  /// The batch that may be served and is furthest behind, so that reads and writes mix; or the end.
  std::list<Batch>::iterator next_batch();
  bool has_request() { return next_batch() != waiting_.end(); }
  void serve_one(std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable ended_;
  // Only the caller frees a batch: malloc would reserve 64 MiB for each other thread that did.
  std::list<Batch> waiting_;
  std::list<Batch> finished_;
  std::exception_ptr failure_;
  bool stopping_ = false;
  std::vector<pthread_t> threads_;
};

}  // namespace nttmul::detail
