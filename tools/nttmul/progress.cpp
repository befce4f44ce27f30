#include "progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <string>
#include <system_error>
#include <utility>

#include "runtime/host_state.hpp"

namespace nttmul::command {

using namespace std::chrono_literals;

namespace {

using Clock = std::chrono::steady_clock;

constexpr const char* erase_line = "\r\033[K";

std::string rounded(Clock::duration time) {
  if (time < 100s) {
    return std::to_string(std::max<long>(time / 1s, 0) + 1) + " s";
  }
  const auto minutes = std::chrono::round<std::chrono::minutes>(time).count();
  return (minutes < 60 ? "" : std::to_string(minutes / 60) + " h ") + std::to_string(minutes % 60) +
         " min";
}

}  // namespace

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void Progress::begin(const char* phase) {
  const std::scoped_lock lock(mutex_);
  phase_ = phase;
  percent_.reset();
  expected_end_.reset();
  phase_start_ = Clock::now();
  if (on_terminal_ && !thread_.joinable()) {
    start_ = phase_start_;
    done_ = false;
    try {
      const detail::SignalsHeld held;  // or it would take those that the main thread puts off
      thread_ = std::thread([this] { tick_until_done(); });
    } catch (const std::system_error&) {
      return;  // the work goes on unseen
    }
  }
}

void Progress::begin_reading(std::string_view argument) {
  if (argument == "@-" && isatty(STDIN_FILENO) != 0) {
    end();
  } else {
    begin("reading");
  }
}

void Progress::end() {
  if (thread_.joinable()) {
    {
      const std::scoped_lock lock(mutex_);
      done_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }
}

std::function<void(double)> Progress::callback() {
  if (!on_terminal_) {
    return {};
  }
  return [this](double fraction) {
    const std::scoped_lock lock(mutex_);
    const int percent = static_cast<int>(100 * fraction);
    if (std::exchange(percent_, percent) != percent && shown_) {
      draw();
    }
  };
}

std::function<void(double)> Progress::job_callback() {
  if (!on_terminal_) {
    return {};
  }
  return [this, show = callback()](double fraction) {
    if (fraction > 0) {
      const std::scoped_lock lock(mutex_);
      expected_end_ = phase_start_ + std::chrono::duration_cast<Clock::duration>(
                                         (Clock::now() - phase_start_) / fraction);
    }
    show(fraction);
  };
}

void Progress::rename(const char* phase) {
  const std::scoped_lock lock(mutex_);
  phase_ = phase;
}

void Progress::warn(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  std::cerr << (shown_ ? erase_line : "") + ("nttmul: warning: " + message) + '\n';
}

void Progress::tick_until_done() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, shown_ ? 100ms : 1000ms, [this] { return done_; })) {
    shown_ = true;
    draw();
  }
  if (std::exchange(shown_, false)) {
    std::cerr << erase_line;
  }
}

void Progress::draw() const {
  std::string line = std::string(erase_line) + phase_;
  if (percent_) {
    line += ' ' + std::to_string(*percent_) + '%';
  }
  const Clock::time_point now = Clock::now();
  line += " (" + std::to_string((now - start_) / 1s) + " s";
  if (expected_end_) {
    line += ", " + rounded(*expected_end_ - now) + " left";
  }
  std::cerr << line + ')';
}

}  // namespace nttmul::command
