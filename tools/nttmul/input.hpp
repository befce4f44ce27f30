// A file, a pipe or standard input, read from its start to its end.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "staged/disk/file.hpp"

namespace nttmul::command {

/// The size of the regular file that an argument "@FILE" names, or else 0.
std::size_t file_bytes(const std::string& argument);

class Input {
 public:
  /// The path "-" is standard input.
  explicit Input(const std::string& path);

  [[nodiscard]] const std::string& name() const { return file_.name(); }

  /// Of a regular file.
  [[nodiscard]] std::optional<std::size_t> size() const;

  /// Returns how many bytes it has read: fewer than asked only at the end. Throws if a regular file
  /// has changed since it was opened.
  std::size_t read(std::span<char> bytes);

  /// The same, for an input too large to leave in the page cache.
  std::size_t read_once(std::span<char> bytes);

 private:
  void require_whole() const;

  detail::File file_;
  struct stat opened_;
  bool ended_ = false;
  std::size_t cached_bytes_ = 0;
};

}  // namespace nttmul::command
