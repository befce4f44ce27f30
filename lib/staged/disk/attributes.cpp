#include "staged/disk/attributes.hpp"

#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace nttmul::detail {
namespace {

using Attributes = std::map<std::string, std::string>;

/// These vouch for the old contents, and a write would not keep them either.
bool follows_contents(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

/// What get(buffer, size) gives, where a size of 0 asks for the length.
template <class Get>
std::optional<std::string> fetched(const Get& get) {
  const ssize_t length = get(nullptr, 0);
  if (length < 0) return std::nullopt;
  std::string bytes(length, '\0');
  if (get(bytes.data(), bytes.size()) != length) return std::nullopt;
  return bytes;
}

/// Through listxattr and getxattr, or their forms for a descriptor.
template <class Handle, class List, class Get>
std::optional<Attributes> attributes_of(Handle file, List list, Get get) {
  errno = 0;
  const auto names = fetched([&](char* to, std::size_t size) { return list(file, to, size); });
  if (!names) return errno == ENOTSUP ? std::optional(Attributes{}) : std::nullopt;
  Attributes attributes;
  for (std::size_t at = 0; at < names->size(); at = names->find('\0', at) + 1) {
    const char* const name = names->c_str() + at;
    if (follows_contents(name)) continue;
    const auto value =
        fetched([&](char* to, std::size_t size) { return get(file, name, to, size); });
    if (!value) return std::nullopt;
    attributes[name] = *value;
  }
  return attributes;
}

bool copy_extended_attributes(const std::filesystem::path& from, int to) {
  const auto wanted = attributes_of(from.c_str(), listxattr, getxattr);
  const auto present = attributes_of(to, flistxattr, fgetxattr);
  if (!wanted || !present) return false;
  for (const auto& [name, value] : *present) {  // such as an ACL from its directory
    if (!wanted->contains(name) && fremovexattr(to, name.c_str()) != 0) return false;
  }
  return std::ranges::all_of(*wanted, [&](const auto& attribute) {
    const auto& [name, value] = attribute;
    return (present->contains(name) && present->at(name) == value) ||
           fsetxattr(to, name.c_str(), value.data(), value.size(), 0) == 0;
  });
}

}  // namespace

bool copy_attributes(const std::filesystem::path& from, const File& to) {
  struct stat wanted {};
  if (stat(from.c_str(), &wanted) != 0) return false;
  const struct stat present = to.status();
  const bool same_owner = present.st_uid == wanted.st_uid && present.st_gid == wanted.st_gid;
  if (!same_owner && fchown(to.descriptor(), wanted.st_uid, wanted.st_gid) != 0) return false;
  // The mode comes last: without the ACL, its mask would be the group's permissions.
  if (!copy_extended_attributes(from, to.descriptor())) return false;
  fchmod(to.descriptor(), wanted.st_mode & ACCESSPERMS);  // fails where all files have one mode
  return ((to.status().st_mode ^ wanted.st_mode) & ACCESSPERMS) == 0;
}

}  // namespace nttmul::detail
