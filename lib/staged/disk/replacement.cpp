#include "staged/disk/replacement.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <nttmul/nttmul.hpp>
#include <string>
#include <system_error>

#include "runtime/host_state.hpp"

namespace nttmul::detail {
namespace {

/// Follows a link to a file that does not exist yet too. The path must be free of loops.
std::filesystem::path follow_links(std::filesystem::path path) {
  for (;;) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) return path;
    path = path.parent_path() / next;
  }
}

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

}  // namespace

Replacement::Replacement(const std::filesystem::path& target)
    : file_(create(target), target.string()) {}

Replacement::~Replacement() {
  if (!committed_ && !hidden_name_.empty()) unlink(hidden_name_.c_str());
}

int Replacement::create(const std::filesystem::path& target) {
  const std::string name = target.string();
  struct stat existing {};
  const bool exists = stat(target.c_str(), &existing) == 0;
  if (exists ? access(target.c_str(), W_OK) != 0 : errno != ENOENT || !target.has_filename()) {
    throw_file_error("write", name, errno);
  }
  if (exists && S_ISDIR(existing.st_mode)) throw_file_error("write", name, EISDIR);
  if (exists && !S_ISREG(existing.st_mode)) {
    throw Error(NTTMUL_ERROR_IO, "cannot write " + name + ": it is not a regular file");
  }
  target_ = follow_links(target);
  const mode_t mode = exists ? existing.st_mode & 0777 : 0666;
  int descriptor = open_unnamed(directory(), mode);
  if (descriptor >= 0 && access(path_of(descriptor).c_str(), F_OK) != 0) {
    close(descriptor);  // without /proc it could never be given a name
    descriptor = -1;
  }
  if (descriptor < 0) descriptor = open_fresh(directory(), mode, hidden_name_);
  if (descriptor < 0) throw_file_error("write", name, errno);
  if (exists) fchmod(descriptor, mode);  // past the umask; fails where there are no modes
  return descriptor;
}

std::filesystem::path Replacement::directory() const {
  return target_.has_parent_path() ? target_.parent_path() : ".";
}

bool Replacement::link_as(const std::filesystem::path& name) const {
  return linkat(AT_FDCWD, path_of(file_.descriptor()).c_str(), AT_FDCWD, name.c_str(),
                AT_SYMLINK_FOLLOW) == 0;
}

void Replacement::link_hidden() {
  if (!hidden_name_.empty()) return;
  std::filesystem::path name = fresh_name(directory());
  if (!link_as(name)) throw_file_error("write", file_.name(), errno);
  hidden_name_ = std::move(name);
}

void Replacement::commit() {
  while (fsync(file_.descriptor()) != 0) {
    if (errno != EINTR) throw_file_error("write", file_.name(), errno);
  }
  take_name();
  // So that the name outlasts a power cut. Not every file system can do this.
  const File names(open(directory().c_str(), O_RDONLY | O_CLOEXEC), {});
  fsync(names.descriptor());
}

void Replacement::take_name() {
  const SignalsHeld held;
  if (hidden_name_.empty() && link_as(target_)) return;
  link_hidden();  // a link cannot replace a file
  if (rename(hidden_name_.c_str(), target_.c_str()) != 0)
    throw_file_error("write", file_.name(), errno);
  committed_ = true;
}

}  // namespace nttmul::detail
