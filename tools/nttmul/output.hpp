// Where a result goes.
#pragma once

#include <string>
#include <string_view>

namespace nttmul::command {

/// Standard output, a device or pipe, or a file that is replaced whole or not at all: it is
/// written under another name, which an error or a fatal signal removes. One may exist at a time.
class Output {
 public:
  /// The path "-" is standard output. Opens now, so that a bad path fails before the work.
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// Writes the whole result. Call it once.
  void commit(std::string_view bytes);

 private:
  void open_temporary(unsigned mode);
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;     ///< the file to replace, after any symbolic links
  std::string temporary_;  ///< empty unless that file exists
  int descriptor_ = -1;
};

/// Makes a closed pipe and a file size limit fail a write instead of ending the process.
void survive_failed_writes();

}  // namespace nttmul::command
