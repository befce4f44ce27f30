// Arguments that stand for a file's contents, and places in them.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "input.hpp"

namespace nttmul::command {

struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
  char previous = 0;

  void pass(std::string_view text);
};

struct Text {
  std::string name;  ///< what messages call it
  std::string content;
  Position start{};  ///< of the content, if that is only a part
};

/// Reserves room in huge pages where the system has them: faults on small ones cost more than
/// reading or writing the digits.
void reserve_large(std::string& text, std::size_t size);

/// The bytes of a file; the path "-" is standard input.
Text read_file(const std::string& path);

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16 or UTF-32 with or without one. Throws
/// for a compressed file.
Text decode(Text bytes);

/// A file, decoded likewise but a part at a time.
class TextStream {
 public:
  explicit TextStream(const std::string& path);

  [[nodiscard]] const Text& window() const { return window_; }
  [[nodiscard]] bool has_more() const { return has_more_; }

  /// Drops so many bytes from the start of the window, and adds more at its end.
  void advance(std::size_t dropped);

 private:
  Input input_;
  Text window_;
  const char* encoding_ = nullptr;
  std::string undecoded_;
  bool is_first_ = true;
  bool has_more_ = true;
};

/// The decoded contents of "@FILE" or "@-"; any other argument is its own text, called `name`.
Text read_argument(const std::string& argument, const std::string& name);

/// "NAME:LINE:COLUMN: CAUSE" for the character at byte `offset`. Both count from 1.
std::runtime_error error_at(const Text& text, std::size_t offset, std::string_view cause);

}  // namespace nttmul::command
