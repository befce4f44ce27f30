// Files that are not what their format option says, told by their first bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "staged/disk/file.hpp"

namespace nttmul::command {

/// As many first bytes as any kind needs.
inline constexpr std::size_t head_bytes = 512;

/// For a compressed file or an archive: its kind, and the pipe that reads it.
std::optional<std::string> compression_advice(std::string_view head, const std::string& name);

/// Any bytes are a raw number, so a file that looks like something else gets only a warning.
std::optional<std::string> raw_warning(std::string_view head, std::size_t size,
                                       const std::string& name);
std::optional<std::string> raw_warning(detail::File& file);

}  // namespace nttmul::command
