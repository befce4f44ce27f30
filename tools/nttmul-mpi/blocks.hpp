// A rank's block of a raw file, through MPI-IO.
//
// Each rank opens the file for itself. The blocks are long and disjoint, so a collective would
// gain nothing, and could hang where only one rank fails.
#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace nttmul::command {

void read_block(const std::string& path, std::size_t offset, std::span<std::byte> bytes);

/// Into a file that exists, and on to its disk. Messages call it `name`.
void write_block(const std::string& path, const std::string& name, std::size_t offset,
                 std::span<const std::byte> bytes);

}  // namespace nttmul::command
