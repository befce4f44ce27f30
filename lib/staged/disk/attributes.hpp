// What a file is apart from its contents: who owns it, and who may do what with it.
#pragma once

#include <filesystem>

#include "staged/disk/file.hpp"

namespace nttmul::detail {

/// Gives a private file the owner, the group, the permissions and the extended attributes of
/// another, among which are the ACL and the security label. False if it cannot have them all. At no
/// time is it open to anyone else whom the other file keeps out.
bool copy_attributes(const std::filesystem::path& from, const File& to);

}  // namespace nttmul::detail
