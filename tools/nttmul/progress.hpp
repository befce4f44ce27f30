// A line on standard error that shows what long work is doing.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

namespace nttmul::command {

/// Appears a second after the first phase begins, only on a terminal, and is erased at the end.
/// A thread keeps its clock running, because waiting for a pipe has no callback.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { end(); }

  void begin(const char* phase);

  /// The phase for an argument, unless it is "@-" and being typed, which the line would erase.
  void begin_reading(std::string_view argument);

  /// Erases the line. Another phase may begin later.
  void end();

  /// For Options::progress: shows how much of the current phase is done. Empty if nobody watches.
  std::function<void(double)> callback();

  /// The same for a phase that goes at a steady pace: it shows the time left too.
  std::function<void(double)> job_callback();

  /// Names another stage of that phase.
  void rename(const char* phase);

  /// Writes a warning above the line, whether or not on a terminal.
  void warn(const std::string& message);

 private:
  void tick_until_done();
  void draw() const;

  bool on_terminal_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::chrono::steady_clock::time_point start_;
  const char* phase_ = "";
  std::optional<int> percent_;
  std::chrono::steady_clock::time_point phase_start_;
  std::optional<std::chrono::steady_clock::time_point> expected_end_;
  bool shown_ = false;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace nttmul::command
