// The job of nttmul-mpi: two raw files -> their product in a third, verified, and whole or not at
// all.
#pragma once

#include <nttmul/nttmul.hpp>
#include <string>

#include "mpi/group.hpp"

namespace nttmul::command {

struct SpreadArguments {
  std::string a;
  std::string b;
  std::string output;
  Options options;
};

/// Collective. What it throws, it throws on every rank.
void multiply_files(const detail::Group& group, const SpreadArguments& arguments);

}  // namespace nttmul::command
