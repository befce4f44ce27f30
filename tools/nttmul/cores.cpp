#include "cores.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <thread>
#include <vector>

#include "control_group.hpp"

namespace nttmul::command {
namespace {

/// The kernel refuses, with EINVAL, a mask too short for all the CPUs that the machine could have.
unsigned cpus_allowed(GetAffinity get_affinity) {
  constexpr std::size_t most_sets = 1024;  // of 1,024 CPUs each
  for (std::vector<cpu_set_t> mask(1); mask.size() <= most_sets; mask.resize(2 * mask.size())) {
    const std::size_t bytes = mask.size() * sizeof(cpu_set_t);
    if (get_affinity(0, bytes, mask.data()) == 0) {
      return static_cast<unsigned>(CPU_COUNT_S(bytes, mask.data()));
    }
    if (errno != EINVAL) {
      break;
    }
  }
  return std::thread::hardware_concurrency();
}

/// ceil(quota / period). A missing file, the word "max" and a quota of -1 set no limit.
std::int64_t cpus_granted(const ControlGroup& group) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (group.version == 2) {
    std::ifstream(group.directory / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(group.directory / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group.directory / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? (quota - 1) / period + 1 : INT64_MAX;
}

}  // namespace

unsigned cores(const std::filesystem::path& root, GetAffinity get_affinity) {
  std::int64_t least = std::max(1U, cpus_allowed(get_affinity));
  for (const ControlGroup& group : control_groups(root, "cpu")) {
    least = std::min(least, cpus_granted(group));
  }
  return static_cast<unsigned>(least);
}

}  // namespace nttmul::command
