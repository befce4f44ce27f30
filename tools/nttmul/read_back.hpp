// The check that what was written to a file has reached its disk.
#pragma once

#include "staged/checksum.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::command {

/// Reads some bytes of a file that has been synced, past the page cache. Throws unless they are
/// what `written` has summed.
void read_back(detail::File& file, detail::Range bytes, const detail::Checksum& written);

}  // namespace nttmul::command
