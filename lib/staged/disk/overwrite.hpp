// New contents for a file that must remain the same file.
#pragma once

#include "staged/disk/file.hpp"

namespace nttmul::detail {

/// Makes `target` a copy of `contents`, on its disk, and compares the two. The old bytes wait in
/// `spare`, an empty file, and return if that fails; the Error says so if they could not. A target
/// that may not be read is only written. Signals wait until it ends.
void overwrite(File& target, File& contents, File& spare);

}  // namespace nttmul::detail
