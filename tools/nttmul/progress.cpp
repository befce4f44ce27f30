#include "progress.hpp"

#include <unistd.h>

#include <iostream>
#include <string>
#include <system_error>
#include <utility>

namespace nttmul::command {

using namespace std::chrono_literals;

constexpr const char* erase_line = "\r\033[K";

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void Progress::begin(const char* phase) {
  const std::scoped_lock lock(mutex_);
  phase_ = phase;
  percent_.reset();
  if (on_terminal_ && !thread_.joinable()) {
    start_ = std::chrono::steady_clock::now();
    done_ = false;
    try {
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
  std::cerr << line + " (" + std::to_string((std::chrono::steady_clock::now() - start_) / 1s) +
                   " s)";
}

}  // namespace nttmul::command
