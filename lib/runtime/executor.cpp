#include "runtime/executor.hpp"

namespace nttmul::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// How long the threads work before signals and callbacks get a turn, at the end of a task.
constexpr std::chrono::milliseconds stretch_time{10};

}  // namespace

void report(const Options& options, std::size_t done, std::size_t total) {
  if (done < total && options.cancelled && options.cancelled()) {
    throw Error(NTTMUL_ERROR_CANCELLED, "the call was cancelled");
  }
  if (options.progress) {
    // A multiple of 2^-20, which raises no floating-point flag.
    const auto steps = static_cast<int>((DoubleWord{done} << 20) / total);
    options.progress(steps * 0x1p-20);
  }
}

void Executor::run_divided(Job job, std::size_t count, std::size_t ticks) {
  const bool shared = threads_ > 1 && count > 1;
  for (std::size_t finished = 0; finished < count;) {
    if (shared) {
      finished = run_stretch(job, finished, count);
    } else {
      job.run(job.context, finished++, 0);
    }
    if (held_ && wants_turn()) held_.reset();
    if (callbacks_ == nullptr) continue;
    held_.reset();
    // The product is not done until its driver says so.
    const std::size_t total = total_ * count;
    report(*callbacks_, std::min(done_ * count + ticks * finished, total - 1), total);
  }
  done_ += ticks;
}

std::size_t Executor::run_stretch(Job job, std::size_t first, std::size_t count) {
  if (!held_) {
    held_.emplace();
    team_->notice_fork();
    next_turn_ = Clock::now() + stretch_time;
  }
  team_->start(job, first, count, threads_);
  while (team_->work() && !wants_turn()) continue;
  return team_->finish();
}

bool Executor::wants_turn() {
  const Clock::time_point now = Clock::now();
  if (now < next_turn_) return false;
  if (callbacks_ != nullptr || held_->any_waits()) return true;
  next_turn_ = now + stretch_time;
  return false;
}

}  // namespace nttmul::detail
