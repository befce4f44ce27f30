// A file that replaces another whole or not at all.
#pragma once

#include <filesystem>

#include "staged/disk/file.hpp"

namespace nttmul::detail {

/// Until it is committed it has no name, so not even SIGKILL leaves it behind. Where the file
/// system has no such files, it has a hidden name beside its target, which the destructor removes.
class Replacement {
 public:
  /// The target is absent or a regular file that may be written. Symbolic links are followed, and
  /// permissions are kept.
  explicit Replacement(const std::filesystem::path& target);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  File& file() { return file_; }

  /// Empty if it has none.
  [[nodiscard]] const std::filesystem::path& hidden_name() const { return hidden_name_; }

  /// Gives it that name, if it has none, so that other processes can open it.
  void link_hidden();

  /// Waits for the contents to reach the disk, and then gives them the target's name.
  void commit();

 private:
  int create(const std::filesystem::path& target);
  void take_name();
  [[nodiscard]] std::filesystem::path directory() const;
  [[nodiscard]] bool link_as(const std::filesystem::path& name) const;

  std::filesystem::path target_;
  std::filesystem::path hidden_name_;
  bool committed_ = false;
  File file_;
};

}  // namespace nttmul::detail
