#include "staged/disk/links.hpp"

#include <fcntl.h>

#include <cerrno>
#include <charconv>
#include <string>
#include <system_error>
#include <utility>

#include "staged/disk/file.hpp"

namespace nttmul::detail {
namespace {

namespace fs = std::filesystem;

bool lists_descriptors(const fs::path& directory) {
  std::error_code unknown;
  const fs::path real = fs::canonical(directory, unknown);
  return real.native().starts_with("/proc/") && real.filename() == "fd";
}

/// The usual names count even where /proc is not mounted.
bool lists_own_descriptors(const fs::path& directory) {
  std::error_code unknown;
  return directory == "/dev/fd" || directory == "/proc/self/fd" ||
         fs::equivalent(directory, "/proc/self/fd", unknown) ||
         fs::equivalent(directory, "/proc/thread-self/fd", unknown);
}

std::optional<int> number_in(const std::string& name) {
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  return error == std::errc{} && *end == '\0' ? std::optional(number) : std::nullopt;
}

}  // namespace

Destination follow_links(fs::path path) {
  constexpr int most_links = 40;  // that Linux follows
  for (int links = 0; links < most_links; ++links) {
    if (const std::optional<int> number = number_in(path.filename())) {
      if (lists_own_descriptors(directory_of(path))) return {std::move(path), true, number};
      if (lists_descriptors(directory_of(path))) return {std::move(path), true};
    }
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return {std::move(path)};
}

void require_open_descriptor(const fs::path& path, const char* verb) {
  const std::optional<int> number = follow_links(path).own_descriptor;
  if (number && fcntl(*number, F_GETFD) < 0) throw_file_error(verb, path.string(), EBADF);
}

fs::path path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

fs::path directory_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

}  // namespace nttmul::detail
