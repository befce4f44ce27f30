#include "runtime/executor.hpp"

namespace nttmul::detail {
namespace {

/// No task outlives its phase, even when a callback throws.
class Phase {
 public:
  Phase(Team& team, Job job, std::size_t count, unsigned threads) : team_(team) {
    team_.start(job, count, threads);
  }
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase() { team_.finish(); }

 private:
  Team& team_;
};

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
  // The product is not done until its driver says so.
  const auto poll = [&](std::size_t finished) {
    if (callbacks_ == nullptr) return;
    const std::size_t total = total_ * count;
    report(*callbacks_, std::min(done_ * count + ticks * finished, total - 1), total);
  };
  if (threads_ == 1 || count == 1) {
    for (std::size_t i = 0; i < count; ++i) {
      job.run(job.context, i, 0);
      poll(i + 1);
    }
  } else {
    const Phase phase(*team_, job, count, threads_);
    while (team_->work()) poll(team_->finished());
  }
  done_ += ticks;
}

}  // namespace nttmul::detail
