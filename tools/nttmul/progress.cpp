#include "progress.hpp"

#include <unistd.h>

#include <chrono>
#include <iostream>
#include <system_error>
#include <utility>

namespace nttmul::command {

using namespace std::chrono_literals;

Progress::~Progress() {
  if (thread_.joinable()) {
    {
      const std::scoped_lock lock(mutex_);
      done_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }
}

void Progress::begin(std::string phase) {
  const std::scoped_lock lock(mutex_);
  phase_ = std::move(phase);
  fraction_.reset();
  if (!thread_.joinable() && isatty(STDERR_FILENO) != 0) {
    try {
      thread_ = std::thread([this] { draw_until_done(); });
    } catch (const std::system_error&) {
      return;  // the work goes on unseen
    }
  }
}

void Progress::advance(double fraction) {
  const std::scoped_lock lock(mutex_);
  fraction_ = fraction;
}

void Progress::draw_until_done() {
  constexpr const char* erase_line = "\r\033[K";
  const auto start = std::chrono::steady_clock::now();
  const auto done = [this] { return done_; };
  std::unique_lock lock(mutex_);
  if (wake_.wait_for(lock, 1s, done)) {
    return;
  }
  do {
    std::string line = erase_line + phase_;
    if (fraction_) {
      line += ' ' + std::to_string(static_cast<int>(100 * *fraction_)) + '%';
    }
    std::cerr << line + " (" + std::to_string((std::chrono::steady_clock::now() - start) / 1s) +
                     " s)";
  } while (!wake_.wait_for(lock, 100ms, done));
  std::cerr << erase_line;
}

}  // namespace nttmul::command
