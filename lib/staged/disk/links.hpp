// Where a path leads: to a name in a directory, or to a descriptor, as /dev/stdout does.
#pragma once

#include <filesystem>
#include <optional>

namespace nttmul::detail {

struct Destination {
  std::filesystem::path path;  ///< past its symbolic links; it need not exist
  bool is_descriptor = false;  ///< of any process; that file may have another name, or none
  std::optional<int> own_descriptor{};
};

/// Stops somewhere in a loop of links.
Destination follow_links(std::filesystem::path path);

/// Throws "cannot VERB PATH" if it names a descriptor of this process that is closed. Call it
/// before opening any file, which could take that number.
void require_open_descriptor(const std::filesystem::path& path, const char* verb);

/// A path to what this process has open.
std::filesystem::path path_of(int descriptor);

/// The directory that holds a path's last name.
std::filesystem::path directory_of(const std::filesystem::path& path);

}  // namespace nttmul::detail
