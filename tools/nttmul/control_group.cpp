#include "control_group.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>

namespace nttmul::command {
namespace {

namespace fs = std::filesystem;

/// A part of a hierarchy, and where it can be seen. A container's has its own group at the top.
struct Mount {
  fs::path top;
  fs::path directory;
};

bool lists(const std::string& words, const std::string& word) {
  return (',' + words + ',').find(',' + word + ',') != std::string::npos;
}

/// The kernel writes a space or a backslash in a path as a backslash and three octal digits.
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != text.npos && at + 4 <= text.size(); ++at) {
    const auto digit = [&](std::size_t place) { return text[at + place] - '0'; };
    text.replace(at, 4, 1, static_cast<char>(64 * digit(1) + 8 * digit(2) + digit(3)));
  }
  return text;
}

/// Of the hierarchy of version 1 that has the controller, or of version 2.
std::vector<Mount> mounts_of(const fs::path& root, const std::string& controller, int version) {
  std::vector<Mount> mounts;
  // Each line is "ID PARENT DEVICE TOP DIRECTORY OPTIONS... - TYPE SOURCE OPTIONS".
  std::ifstream lines(root / "proc/self/mountinfo");
  for (std::string line; std::getline(lines, line);) {
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    const auto dash = std::ranges::find(words, "-");
    if (dash - words.begin() < 6 || words.end() - dash < 3) {
      continue;
    }
    if (version == 2 ? dash[1] == "cgroup2"
                     : dash[1] == "cgroup" && lists(words.back(), controller)) {
      mounts.push_back({unescaped(words[3]), root / fs::path(unescaped(words[4])).relative_path()});
    }
  }
  return mounts;
}

/// For when no mount is known to show the group. A mount such as cpu,cpuacct may lack the link cpu.
std::vector<Mount> usual_mounts(const fs::path& root, const std::string& controller,
                                const std::string& controllers) {
  const fs::path all = root / "sys/fs/cgroup";
  if (controllers.empty()) {
    return {{"/", all}};
  }
  return {{"/", all / controller}, {"/", all / controllers}};
}

/// Adds the group and those above it, as far as the mount shows them.
void add_along(std::vector<ControlGroup>& groups, const Mount& mount, const fs::path& group,
               int version) {
  const auto [outside, below] =
      std::mismatch(mount.top.begin(), mount.top.end(), group.begin(), group.end());
  if (outside != mount.top.end() || std::find(below, group.end(), "..") != group.end()) {
    return;
  }
  groups.push_back({mount.directory, version});
  std::for_each(below, group.end(), [&](const fs::path& part) {
    groups.push_back({groups.back().directory / part, version});
  });
}

}  // namespace

std::vector<ControlGroup> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<ControlGroup> groups;
  // Each line is "ID:CONTROLLERS:GROUP", with no controllers in version 2.
  std::ifstream lines(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(lines, id, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, group)) {
    const int version = controllers.empty() ? 2 : 1;
    if (version == 1 && !lists(controllers, controller)) {
      continue;
    }
    const std::size_t known = groups.size();
    for (const Mount& mount : mounts_of(root, controller, version)) {
      add_along(groups, mount, group, version);
    }
    if (groups.size() == known) {
      for (const Mount& mount : usual_mounts(root, controller, controllers)) {
        add_along(groups, mount, group, version);
      }
    }
  }
  return groups;
}

}  // namespace nttmul::command
