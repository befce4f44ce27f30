#include "staged/disk/replacement.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <nttmul/nttmul.hpp>
#include <string>

#include "runtime/host_state.hpp"
#include "staged/disk/attributes.hpp"
#include "staged/disk/overwrite.hpp"

namespace nttmul::detail {
namespace {

/// Whether a directory refuses a change that its file may yet allow: it is read-only or sticky, or
/// the file is a mount point.
bool is_refusal(int cause) {
  return cause == EACCES || cause == EPERM || cause == EROFS || cause == EBUSY || cause == EXDEV;
}

}  // namespace

Replacement::Replacement(const std::filesystem::path& target,
                         const std::filesystem::path& spare_directory)
    : target_(follow_links(target)), file_(create(target, spare_directory), target.string()) {}

Replacement::~Replacement() {
  if (!renamed_ && !hidden_name_.empty()) unlink(hidden_name_.c_str());
}

int Replacement::create(const std::filesystem::path& target,
                        const std::filesystem::path& spare_directory) {
  const std::string name = target.string();
  if (struct stat existing{}; stat(target.c_str(), &existing) == 0) {
    if (access(target.c_str(), W_OK) != 0) throw_file_error("write", name, errno);
    require_regular(existing, "write", name);
    old_mode_ = existing.st_mode & ACCESSPERMS;
  } else if (errno != ENOENT || !target.has_filename() || target_.is_descriptor) {
    throw_file_error("write", name, errno);
  }
  if (!target_.is_descriptor) {
    const int descriptor = create_in(directory_of(target_.path));
    if (descriptor >= 0) return descriptor;
    if (!old_mode_ || !is_refusal(errno)) throw_file_error("write", name, errno);
  }
  is_beside_ = false;
  const int descriptor = create_in(spare_directory);
  if (descriptor >= 0) return descriptor;
  const int cause = errno;
  throw_file_error("create", "a temporary file for " + name + " in " + directory_.string(), cause);
}

int Replacement::create_in(const std::filesystem::path& directory) {
  directory_ = directory;
  const mode_t mode = old_mode_ ? 0600 : 0666;  // private until it has the target's attributes
  const int descriptor = open_unnamed(directory, mode);
  if (descriptor >= 0) {
    if (access(path_of(descriptor).c_str(), F_OK) == 0) return descriptor;
    close(descriptor);  // without /proc it could never be given a name
  }
  return open_fresh(directory, mode, hidden_name_);
}

bool Replacement::link_as(const std::filesystem::path& name) const {
  return linkat(AT_FDCWD, path_of(file_.descriptor()).c_str(), AT_FDCWD, name.c_str(),
                AT_SYMLINK_FOLLOW) == 0;
}

void Replacement::link_hidden() {
  if (!hidden_name_.empty()) return;
  std::filesystem::path name = fresh_name(directory_);
  if (!link_as(name)) throw_file_error("write", file_.name(), errno);
  hidden_name_ = std::move(name);
}

void Replacement::commit() {
  if (is_beside_ && take_attributes()) {
    file_.sync();
    if (take_name()) {
      // So that the name outlasts a power cut. Not every file system can do this.
      const File names(open(directory_.c_str(), O_RDONLY | O_CLOEXEC), {});
      fsync(names.descriptor());
      return;
    }
  }
  File target = File::to_overwrite(target_.path, file_.name());
  File spare = File::scratch(directory_);
  overwrite(target, file_, spare);
}

bool Replacement::take_attributes() {
  if (struct stat existing{}; stat(target_.path.c_str(), &existing) == 0) {
    // Its other names would keep the old contents.
    return existing.st_nlink <= 1 && copy_attributes(target_.path, file_);
  }
  if (errno != ENOENT) throw_file_error("write", file_.name(), errno);
  if (old_mode_) fchmod(file_.descriptor(), *old_mode_);  // it has been removed meanwhile
  return true;
}

bool Replacement::take_name() {
  const SignalsHeld held;
  if (hidden_name_.empty() && link_as(target_.path)) return true;
  link_hidden();  // a link cannot replace a file
  renamed_ = rename(hidden_name_.c_str(), target_.path.c_str()) == 0;
  if (renamed_) return true;
  if (!is_refusal(errno)) throw_file_error("write", file_.name(), errno);
  // The name goes now, as the caller's handler of signals may not know of it.
  if (unlink(hidden_name_.c_str()) == 0) hidden_name_.clear();
  return false;
}

}  // namespace nttmul::detail
