#include "memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <string>

#include "control_group.hpp"

namespace nttmul::command {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t unlimited = SIZE_MAX;

/// A missing file, and the word "max", set no limit.
std::size_t limit_in(const fs::path& file) {
  std::size_t bytes = 0;
  return std::ifstream(file) >> bytes ? bytes : unlimited;
}

std::size_t control_group_limit(const fs::path& root) {
  std::size_t least = unlimited;
  for (const auto& [directory, version] : control_groups(root, "memory")) {
    if (version == 2) {
      // Above memory.high the kernel slows a process almost to a halt.
      least = std::min(
          {least, limit_in(directory / "memory.max"), limit_in(directory / "memory.high")});
    } else {
      least = std::min(least, limit_in(directory / "memory.limit_in_bytes"));
    }
  }
  return least;
}

bool is_smaller(const Room& a, const Room& b) { return a.bytes < b.bytes; }

std::size_t left_of(int resource, std::size_t used) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return unlimited;
  }
  return limit.rlim_cur - std::min<std::size_t>(used, limit.rlim_cur);
}

}  // namespace

Room physical_memory(const fs::path& root) {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const std::size_t bytes = pages > 0 ? pages * sysconf(_SC_PAGESIZE) : unlimited;
  return std::min(Room{bytes, "the machine"}, Room{control_group_limit(root), "the control group"},
                  is_smaller);
}

Room available_memory(const fs::path& root) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  std::array<std::size_t, 6> pages{};  // the first is all that is mapped, and the last the data
  std::ifstream usage(root / "proc/self/statm");
  for (std::size_t& count : pages) {
    usage >> count;
  }
  return std::min(
      {physical_memory(root),
       Room{left_of(RLIMIT_AS, pages.front() * page), "the address-space limit (ulimit -v)"},
       Room{left_of(RLIMIT_DATA, pages.back() * page), "the data limit (ulimit -d)"}},
      is_smaller);
}

Room backed_memory(const fs::path& root) {
  Room room = physical_memory(root);
  std::ifstream figures(root / "proc/meminfo");
  std::string word;
  while (figures >> word && word != "SwapTotal:") {
  }
  if (std::size_t kibibytes = 0; room.bytes != unlimited && figures >> kibibytes) {
    room.bytes += kibibytes << 10;
  }
  return room;
}

}  // namespace nttmul::command
