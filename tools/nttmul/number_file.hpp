// Numbers that are too large for memory, between their formats and files of raw bytes.
#pragma once

#include <filesystem>
#include <string>

#include "number.hpp"
#include "output.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::command {

struct NumberFile {
  detail::File magnitude;
  bool negative = false;
};

/// As read_operand. Anything but a regular file of raw bytes is copied to a scratch file. A file of
/// decimal digits is refused.
NumberFile open_operand(const std::string& argument, const std::string& name, Reading reading,
                        const std::filesystem::path& scratch);

/// Appends what format_number gives, for hex or raw. The magnitude has no high zero byte, unless
/// that is its only one.
void append_number(Output& output, NumberFile& number, Format format);

/// Why decimal cannot be used.
inline constexpr const char* decimal_needs_memory =
    "converting decimal digits needs the whole number in memory";

}  // namespace nttmul::command
