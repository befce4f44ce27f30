// Work in a child process. The library reads its environment once, so a process that has never
// called it can try each setting, and a first call, in a child.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace nttmul::test {

/// For code where Boost.Test's checks do not reach: throws std::runtime_error unless `holds`.
void require(bool holds, std::string_view claim);

/// Runs `body` in a forked child, which then exits as a program would. Returns nothing if all went
/// well, and otherwise how the child ended. What `body` throws is printed.
std::string failure_in_child(const std::function<void()>& body);

/// The same with NTTMUL_BACKEND set.
std::string failure_on_backend(const std::string& name, const std::function<void()>& body);

/// The back ends that this machine runs, fastest first, by the CPU's word and not the library's.
std::vector<std::string> machine_backends();

}  // namespace nttmul::test
