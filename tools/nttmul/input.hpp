// A file, a pipe or standard input, read from its start to its end.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace nttmul::command {

class Input {
 public:
  /// The path "-" is standard input.
  explicit Input(const std::string& path);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input();

  [[nodiscard]] const std::string& name() const { return name_; }

  /// Of a regular file.
  [[nodiscard]] std::optional<std::size_t> size() const;

  /// Returns how many bytes it has read: fewer than asked only at the end.
  std::size_t read(std::span<char> bytes);

  /// The same, for an input too large to leave in the page cache.
  std::size_t read_once(std::span<char> bytes);

 private:
  std::string name_;
  int descriptor_ = -1;
  bool ended_ = false;
  std::size_t cached_bytes_ = 0;
};

}  // namespace nttmul::command
