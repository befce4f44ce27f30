// Where the limits of this process's control groups are found.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace nttmul::command {

struct ControlGroup {
  std::filesystem::path directory;  ///< may not exist
  int version;                      ///< 1 or 2
};

/// The groups through which `controller` may limit this process: its own and each one above it.
/// /proc and /sys are looked for under `root`.
std::vector<ControlGroup> control_groups(const std::filesystem::path& root,
                                         const std::string& controller);

}  // namespace nttmul::command
