// How much memory this process may take.
#pragma once

#include <cstddef>
#include <filesystem>

namespace nttmul::command {

struct Room {
  std::size_t bytes;
  const char* name;  ///< of what sets it
};

/// The least of physical memory, the limits of the process's control groups, and what is left of
/// its limits on address space and data. /proc and /sys are looked for under `root`.
Room available_memory(const std::filesystem::path& root = "/");

/// The first two of those.
Room physical_memory(const std::filesystem::path& root = "/");

/// That and the swap space. The system grants more, and ends the process when that is touched.
Room backed_memory(const std::filesystem::path& root = "/");

}  // namespace nttmul::command
