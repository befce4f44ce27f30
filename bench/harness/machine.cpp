#include "harness/machine.hpp"

#include <fstream>

namespace nttmul::bench {
namespace {

/// Of the first CPU, or empty.
std::string cpu_field(const std::string& key) {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with(key + '\t') && colon != std::string::npos) return line.substr(colon + 2);
  }
  return {};
}

}  // namespace

std::string cpu_name() {
  if (std::string name = cpu_field("model name"); !name.empty()) {
    const std::string family = cpu_field("cpu family");
    if (family.empty()) return name;
    return name + " (family " + family + ", model " + cpu_field("model") + ")";
  }
  const std::string part = cpu_field("CPU part");
  if (part.empty()) return "unknown CPU";
  return "Arm (implementer " + cpu_field("CPU implementer") + ", part " + part + ")";
}

}  // namespace nttmul::bench
