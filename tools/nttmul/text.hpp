// Arguments that stand for a file's contents, and places in them.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace nttmul::command {

struct Text {
  std::string name;  ///< what messages call it
  std::string content;
};

/// Reserves room in huge pages where the system has them: faults on small ones cost more than
/// reading or writing the digits.
void reserve_large(std::string& text, std::size_t size);

/// The bytes of a file; the path "-" is standard input.
Text read_file(const std::string& path);

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16 or UTF-32 with or without one.
Text decode(Text bytes);

/// The decoded contents of "@FILE" or "@-"; any other argument is its own text, called `name`.
Text read_argument(const std::string& argument, const std::string& name);

/// The first character of `rest`, which is not empty, in words that are safe on a terminal.
std::string describe(std::string_view rest);

/// "NAME:LINE:COLUMN: CAUSE" for the character at byte `offset`. Both count from 1.
std::runtime_error error_at(const Text& text, std::size_t offset, std::string_view cause);

}  // namespace nttmul::command
