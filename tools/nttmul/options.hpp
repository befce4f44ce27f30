// The options that nttmul and nttmul-mpi share.
#pragma once

#include <CLI/CLI.hpp>
#include <cstddef>
#include <string>

#include "process.hpp"

namespace nttmul::command {

inline void add_threads(CLI::App& command, unsigned& threads, const std::string& description) {
  command.add_option("--threads", threads, description)
      ->check(CLI::Range(1, int{most_threads}).description(""))
      ->type_name("N");
}

inline void add_memory(CLI::App& command, std::size_t& bytes, const std::string& description) {
  const CLI::Validator positive(
      [](const std::string& size) {
        const bool good = !size.starts_with('-') && size.find_first_of("123456789") != size.npos &&
                          size.find('.') == size.npos;
        return good ? "" : size + " is not a size such as 1500M or 2G";
      },
      "");
  command.add_option("--memory", bytes, description)
      ->transform(CLI::AsSizeValue(false).description(""))
      ->transform(positive)  // the last one added runs first
      ->type_name("SIZE");
}

}  // namespace nttmul::command
