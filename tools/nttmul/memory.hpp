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

}  // namespace nttmul::command
