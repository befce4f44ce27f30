// Runs the phases of a product as tasks, on one thread or many, and keeps its callbacks informed.
//
// Tasks refer to the caller's stack and write its result. So the program's code, which may leave by
// longjmp or fork, never runs on the calling thread while another thread is at a task: signals are
// held meanwhile, and the threads pause for a signal or a callback.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <nttmul/nttmul.hpp>
#include <optional>

#include "kernel/kernels.hpp"
#include "runtime/float_scope.hpp"
#include "runtime/host_state.hpp"
#include "runtime/team.hpp"

namespace nttmul::detail {

inline bool has_callbacks(const Options* options) {
  return options != nullptr && (options->cancelled || options->progress);
}

/// Tells the callbacks that done / total is done, and throws if they cancel.
void report(const Options& options, std::size_t done, std::size_t total);

class Executor {
 public:
  /// Without a team, everything runs on the calling thread.
  explicit Executor(const Kernels& kernels, Team* team = nullptr, unsigned threads = 1,
                    const Options* options = nullptr)
      : floating_(kernels.uses_floating_point),
        team_(team),
        threads_(team == nullptr ? 1 : threads),
        callbacks_(has_callbacks(options) ? options : nullptr) {}

  [[nodiscard]] unsigned threads() const { return threads_; }

  /// Whether there is any reason to cut work into tasks.
  [[nodiscard]] bool divides() const { return threads_ > 1 || callbacks_ != nullptr; }

  /// Progress is counted in ticks of any one size: this many in all.
  void expect(std::size_t ticks) { total_ = ticks; }

  /// task(index, thread) for each index below count. Tasks must not throw.
  template <class Task>
  void run(std::size_t count, std::size_t ticks, const Task& task) {
    if (!divides()) {
      const FloatScope scope(floating_);
      for (std::size_t i = 0; i < count; ++i) task(i, 0U);
      return;
    }
    const auto scoped = [&](std::size_t index, unsigned thread) {
      const FloatScope scope(floating_);
      task(index, thread);
    };
    const auto call = [](const void* context, std::size_t index, unsigned thread) noexcept {
      (*static_cast<decltype(&scoped)>(context))(index, thread);
    };
    run_divided({call, &scoped}, count, ticks);
  }

  /// task(range, thread) for ranges of `step` that cover 0 to size.
  template <class Task>
  void run_ranges(std::size_t size, std::size_t step, std::size_t ticks, const Task& task) {
    run(step >= size ? 1 : ceil_div(size, step), ticks, [&](std::size_t i, unsigned thread) {
      task(Range{i * step, std::min(size, (i + 1) * step)}, thread);
    });
  }

  /// The same in an order that keeps threads at the same pace far apart, for neighbours in memory:
  /// a core's prefetching would take the other's lines.
  template <class Task>
  void run_ranges_apart(std::size_t size, std::size_t step, std::size_t ticks, const Task& task) {
    const std::size_t each = ceil_div(size, step * threads_);
    run(each * threads_, ticks, [&](std::size_t i, unsigned thread) {
      const std::size_t first = (i % threads_ * each + i / threads_) * step;
      if (first < size) task(Range{first, std::min(size, first + step)}, thread);
    });
  }

 private:
  void run_divided(Job job, std::size_t count, std::size_t ticks);

  /// Shares the tasks from `first` on until the program wants a turn. Returns the first not run.
  std::size_t run_stretch(Job job, std::size_t first, std::size_t count);
  bool wants_turn();

  bool floating_;
  Team* team_;
  unsigned threads_;
  const Options* callbacks_;
  std::size_t total_ = 1;
  std::size_t done_ = 0;
  std::optional<SignalsHeld> held_;  // from one phase to the next, which saves system calls
  std::chrono::steady_clock::time_point next_turn_;
};

}  // namespace nttmul::detail
