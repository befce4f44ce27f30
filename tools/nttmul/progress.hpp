// A line on standard error that shows what long work is doing.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace nttmul::command {

/// Appears a second after the first phase begins, only on a terminal, and is erased at the end.
/// A thread draws it, because GMP's conversions have no callback.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void begin(std::string phase);

  /// How much of the current phase is done, from 0 to 1.
  void advance(double fraction);

 private:
  void draw_until_done();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::string phase_;
  std::optional<double> fraction_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace nttmul::command
