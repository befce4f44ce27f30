// Runs real programs from a test.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace nttmul::test {

struct Outcome {
  int status;  ///< the exit status, or minus the signal that ended it
  std::string out;
  std::string err;
};

/// A fresh directory, in which scripts run with default signals and no NTTMUL_ variables.
class Shell {
 public:
  Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell();

  /// Gives later scripts a shell variable.
  void define(const std::string& name, std::string_view value);

  [[nodiscard]] Outcome run(const std::string& script) const;

  /// What a script prints. The test fails unless it succeeds.
  std::string output(const std::string& script) const;

  [[nodiscard]] std::filesystem::path path(const std::string& file) const {
    return root_ / "work" / file;
  }

  void write(const std::string& file, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& file) const;

 private:
  std::filesystem::path root_;
  std::string prelude_;
};

/// Checks that `text` holds `part`, and shows both if not.
void check_contains(const std::string& text, const std::string& part);

}  // namespace nttmul::test
