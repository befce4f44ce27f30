#include "staged/disk/transfers.hpp"

#include <algorithm>
#include <iterator>

#include "plan/tuning.hpp"
#include "runtime/host_state.hpp"
#include "runtime/stack.hpp"

namespace nttmul::detail {

Transfers::Transfers() {
  threads_.reserve(disk_threads);
  const Uninterrupted scope;
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, thread_stack_size(0));
  pthread_t thread{};
  while (threads_.size() < disk_threads &&
         pthread_create(&thread, &attributes, thread_main, this) == 0) {
    threads_.push_back(thread);
  }
  pthread_attr_destroy(&attributes);
}

Transfers::~Transfers() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  offered_.notify_all();
  for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
}

void Transfers::add(std::size_t count, std::function<void(std::size_t)> request) {
  if (count == 0) return;
  const std::lock_guard lock(mutex_);
  waiting_.push_back({count, std::move(request)});
  offered_.notify_all();
}

void Transfers::add_in_parts(std::size_t words,
                             std::function<void(std::size_t, std::size_t)> request) {
  constexpr std::size_t part = max_request_bytes / sizeof(Word);
  add(ceil_div(words, part), [words, request = std::move(request)](std::size_t i) {
    request(i * part, std::min(words, (i + 1) * part) - i * part);
  });
}

void Transfers::fence() {
  const std::lock_guard lock(mutex_);
  if (!waiting_.empty()) waiting_.back().is_fence = true;
}

void Transfers::wait() {
  std::unique_lock lock(mutex_);
  while (threads_.empty() && has_request()) serve_one(lock);
  ended_.wait(lock, [&] { return waiting_.empty() || failure_; });
  if (failure_) std::rethrow_exception(failure_);
  finished_.clear();
}

void* Transfers::thread_main(void* transfers) {
  Transfers& self = *static_cast<Transfers*>(transfers);
  std::unique_lock lock(self.mutex_);
  for (;;) {
    self.offered_.wait(lock, [&] { return self.stopping_ || self.has_request(); });
    if (self.stopping_) return nullptr;
    self.serve_one(lock);
  }
}

std::list<Transfers::Batch>::iterator Transfers::next_batch() {
  auto best = waiting_.end();
  for (auto batch = waiting_.begin(); batch != waiting_.end() && !failure_; ++batch) {
    if (batch->begun < batch->count &&
        (best == waiting_.end() || batch->begun * best->count < best->begun * batch->count)) {
      best = batch;
    }
    if (batch->is_fence) break;
  }
  return best;
}

void Transfers::serve_one(std::unique_lock<std::mutex>& lock) {
  const auto batch = next_batch();
  const std::size_t index = batch->begun++;
  lock.unlock();
  try {
    batch->request(index);
    lock.lock();
  } catch (...) {
    lock.lock();
    if (!failure_) failure_ = std::current_exception();
    return ended_.notify_one();
  }
  if (++batch->ended < batch->count) return;
  if (batch->is_fence && batch != waiting_.begin()) std::prev(batch)->is_fence = true;
  finished_.splice(finished_.end(), waiting_, batch);
  if (waiting_.empty()) {
    ended_.notify_one();
  } else {
    offered_.notify_all();
  }
}

}  // namespace nttmul::detail
