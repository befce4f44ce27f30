#include "control_group.hpp"

#include <fstream>

namespace nttmul::command {

namespace fs = std::filesystem;

std::vector<ControlGroup> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<ControlGroup> groups;
  // A container may see its own group as the top one.
  const auto add_along = [&groups](fs::path directory, const fs::path& group, int version) {
    groups.push_back({directory, version});
    for (const fs::path& part : group.relative_path()) {
      directory /= part;
      groups.push_back({directory, version});
    }
  };
  const fs::path top = root / "sys/fs/cgroup";
  // Each line is "ID:CONTROLLERS:GROUP", with no controllers in version 2.
  std::ifstream lines(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(lines, id, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, group)) {
    if (controllers.empty()) {
      add_along(top, group, 2);
    } else if ((',' + controllers + ',').find(',' + controller + ',') != std::string::npos) {
      add_along(top / controller, group, 1);
      if (controllers != controller) {  // a mount such as cpu,cpuacct may lack the link cpu
        add_along(top / controllers, group, 1);
      }
    }
  }
  return groups;
}

}  // namespace nttmul::command
