// A file to which each rank writes a block, through MPI-IO.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>

#include "mpi/group.hpp"
#include "staged/checksum.hpp"

namespace nttmul::command {

struct Block {
  std::size_t offset;
  std::span<const std::byte> bytes;
  const detail::Checksum& checksum;  ///< of those bytes, at that offset
};

/// Writes the blocks to a file that exists, and on to its disk. Once all are there, each rank reads
/// its own back. The path is absolute, and messages call the file `name`.
///
/// Collective. What it throws, it throws on every rank.
void write_blocks(const detail::Group& group, const std::filesystem::path& path,
                  const std::string& name, const Block& block);

}  // namespace nttmul::command
