// How many cores this process can keep busy.
#pragma once

#include <sched.h>

#include <cstddef>
#include <filesystem>

namespace nttmul::command {

using GetAffinity = int (*)(pid_t, std::size_t, cpu_set_t*);

/// The least of the CPUs in the affinity mask and the CPU quotas of the process's control groups,
/// rounded up. At least 1. /proc and /sys are looked for under `root`.
unsigned cores(const std::filesystem::path& root = "/",
               GetAffinity get_affinity = sched_getaffinity);

}  // namespace nttmul::command
