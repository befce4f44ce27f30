// What the commands do about signals.
#pragma once

#include <filesystem>

namespace nttmul::command {

/// While it lives, a signal that ends the process first removes a file. One may exist at a time.
class RemovedOnSignal {
 public:
  explicit RemovedOnSignal(std::filesystem::path path);
  RemovedOnSignal(const RemovedOnSignal&) = delete;
  RemovedOnSignal& operator=(const RemovedOnSignal&) = delete;
  ~RemovedOnSignal();

 private:
  std::filesystem::path path_;
};

/// Makes a closed pipe and a file size limit fail a write instead of ending the process.
void survive_failed_writes();

}  // namespace nttmul::command
