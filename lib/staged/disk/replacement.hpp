// New contents for a file, which it gets whole or not at all.
#pragma once

#include <filesystem>
#include <optional>

#include "staged/disk/file.hpp"
#include "staged/disk/links.hpp"

namespace nttmul::detail {

/// The contents are written to a file beside the target. Until it is committed that has no name, so
/// not even SIGKILL leaves it behind. Where the file system has no such files, it has a hidden
/// name, which the destructor removes.
class Replacement {
 public:
  /// The target is absent or a regular file that may be written. Symbolic links are followed. If no
  /// file can be made beside it, the contents wait in `spare_directory`.
  Replacement(const std::filesystem::path& target, const std::filesystem::path& spare_directory);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  File& file() { return file_; }

  /// Empty if it has none.
  [[nodiscard]] const std::filesystem::path& hidden_name() const { return hidden_name_; }

  /// Gives it that name, if it has none, so that other processes can open it.
  void link_hidden();

  /// Waits for the contents to reach the disk, and then gives them the target's name and
  /// attributes. Where that would not leave the target what it was, it is overwritten instead.
  void commit();

 private:
  int create(const std::filesystem::path& target, const std::filesystem::path& spare_directory);
  int create_in(const std::filesystem::path& directory);

  /// False if the target must be overwritten.
  bool take_attributes();
  bool take_name();

  [[nodiscard]] bool link_as(const std::filesystem::path& name) const;

  Destination target_;
  std::optional<mode_t> old_mode_;   // of a target that existed
  std::filesystem::path directory_;  // of the contents
  bool is_beside_ = true;
  std::filesystem::path hidden_name_;
  bool renamed_ = false;
  File file_;
};

}  // namespace nttmul::detail
