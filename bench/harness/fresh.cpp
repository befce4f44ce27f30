#include "harness/fresh.hpp"

#include <cstdio>
#include <filesystem>
#include <stdexcept>

namespace nttmul::bench {
namespace {

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + "' ";
}

}  // namespace

FreshRun run_fresh(const std::string& who, Sizes sizes, const Options& options) {
  const auto probe =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("nttmul-probe");
  const std::string command = shell_word(probe) + shell_word(who) + std::to_string(sizes.an) + " " +
                              (sizes.square ? "square" : std::to_string(sizes.bn)) + " " +
                              std::to_string(options.threads) + " " +
                              std::to_string(options.memory_limit);
  std::FILE* const output = popen(command.c_str(), "r");
  if (output == nullptr) throw std::runtime_error("cannot start " + command);
  FreshRun run;
  const int fields = std::fscanf(output, "%lf %zu", &run.seconds, &run.peak_bytes);
  if (pclose(output) != 0 || fields != 2) throw std::runtime_error("failed: " + command);
  return run;
}

}  // namespace nttmul::bench
