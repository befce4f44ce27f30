#include "staged/disk/file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <nttmul/nttmul.hpp>
#include <system_error>
#include <utility>

#include "plan/staged.hpp"
#include "runtime/host_state.hpp"
#include "runtime/mapping.hpp"
#include "staged/checksum.hpp"
#include "staged/disk/unforked.hpp"

namespace nttmul::detail {
namespace {

/// call() until no signal interrupts it.
template <class Call>
auto uninterrupted(const Call& call) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR) return result;
  }
}

/// Does not wait for the other end of a pipe, but does for the holder of a lease to give it up.
int open_regular(const std::filesystem::path& path, int flags) {
  const int descriptor = open_file(path, flags | O_NONBLOCK);
  if (descriptor < 0) return errno == EWOULDBLOCK ? open_file(path, flags) : -1;
  fcntl(descriptor, F_SETFL, 0);
  return descriptor;
}

/// To write past `ulimit -f` would raise a signal that ends the process.
void require_within_limit(const File::Need& need) {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || need.bytes <= limit.rlim_cur) return;
  throw Error(NTTMUL_ERROR_IO, "cannot write " + need.file.name() + ": it needs " +
                                   std::to_string(need.bytes) +
                                   " bytes, and the limit on a file's size (ulimit -f) is " +
                                   std::to_string(limit.rlim_cur));
}

/// For all the needs that share a file system with this one.
void require_free_space(const File& file, std::initializer_list<File::Need> needs) {
  struct statvfs system {};
  if (fstatvfs(file.descriptor(), &system) != 0 || system.f_blocks == 0) return;  // it cannot say
  std::size_t needed = 0;
  std::string names;
  for (const File::Need& need : needs) {
    if (need.bytes == 0 || need.file.status().st_dev != file.status().st_dev) continue;
    needed += need.bytes;
    names += (names.empty() ? "" : " and ") + need.file.name();
  }
  const std::size_t free = system.f_bavail * system.f_frsize;
  if (needed <= free) return;
  throw Error(NTTMUL_ERROR_IO, "not enough disk space for " + names + ": " +
                                   std::to_string(needed) + " bytes are needed, and " +
                                   std::to_string(free) + " are free");
}

}  // namespace

void throw_file_error(const char* verb, const std::string& name, int cause) {
  throw Error(NTTMUL_ERROR_IO, std::string("cannot ") + verb + ' ' + name + ": " +
                                   std::generic_category().message(cause));
}

void require_regular(const struct stat& status, const char* verb, const std::string& name) {
  if (S_ISDIR(status.st_mode)) throw_file_error(verb, name, EISDIR);
  if (S_ISREG(status.st_mode)) return;
  throw Error(NTTMUL_ERROR_IO,
              std::string("cannot ") + verb + ' ' + name + ": it is not a regular file");
}

int open_file(const std::filesystem::path& path, int flags, mode_t mode) {
  const int first = uninterrupted([&] { return open(path.c_str(), flags | O_CLOEXEC, mode); });
  if (first < 0 || first > STDERR_FILENO) return first;
  const int moved = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved < 0) return first;
  close(first);
  return moved;
}

int open_unnamed([[maybe_unused]] const std::filesystem::path& directory,
                 [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  return open_file(directory, O_TMPFILE | O_RDWR, mode);
#else
  return -1;
#endif
}

std::filesystem::path fresh_name(const std::filesystem::path& directory) {
  return directory / (".nttmul-" + std::to_string(random_word()));
}

int open_fresh(const std::filesystem::path& directory, mode_t mode, std::filesystem::path& path) {
  std::filesystem::path name = fresh_name(directory);
  const int descriptor = open_file(name, O_CREAT | O_EXCL | O_RDWR, mode);
  if (descriptor >= 0) path = std::move(name);
  return descriptor;
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)),
      name_(std::move(other.name_)),
      direct_(other.direct_.load()),
      moved_bytes_(other.moved_bytes_.load()) {}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

File File::to_read(const std::filesystem::path& path) {
  File file(-1, path.string());
  file.descriptor_ = open_regular(path, O_RDONLY);
  if (file.descriptor_ < 0) throw_file_error("read", file.name_, errno);
  require_regular(file.status(), "read", file.name_);
  return file;
}

File File::to_overwrite(const std::filesystem::path& path, const std::string& name) {
  File file(-1, name);
  file.descriptor_ = open_regular(path, O_RDWR);
  if (file.descriptor_ < 0 && errno == EACCES) file.descriptor_ = open_regular(path, O_WRONLY);
  if (file.descriptor_ < 0) throw_file_error("write", name, errno);
  require_regular(file.status(), "write", name);
  return file;
}

File File::scratch(const std::filesystem::path& directory) {
  File file(-1, "a scratch file in " + directory.string());
  if (directory.empty()) throw Error(NTTMUL_ERROR_ARGUMENT, "the scratch directory has no name");
  file.descriptor_ = open_unnamed(directory, 0600);
  if (file.descriptor_ >= 0) return file;
  const SignalsHeld held;
  std::filesystem::path path;
  file.descriptor_ = open_fresh(directory, 0600, path);
  if (file.descriptor_ < 0 || unlink(path.c_str()) != 0) {
    throw_file_error("create", file.name_, errno);
  }
  return file;
}

struct stat File::status() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) throw_file_error("examine", name_, errno);
  return status;
}

void File::require_as(const struct stat& earlier) const {
  const struct stat now = status();
  if (now.st_size != earlier.st_size) {
    throw Error(NTTMUL_ERROR_IO, name_ + " changed while it was in use: its size went from " +
                                     std::to_string(earlier.st_size) + " to " +
                                     std::to_string(now.st_size) + " bytes");
  }
  if (now.st_mtim.tv_sec != earlier.st_mtim.tv_sec ||
      now.st_mtim.tv_nsec != earlier.st_mtim.tv_nsec) {
    throw Error(NTTMUL_ERROR_IO, name_ + " changed while it was in use: it was written to");
  }
}

void File::throw_corrupted() const {
  throw Error(NTTMUL_ERROR_VERIFICATION, "verification failed: " + name_ + " was corrupted");
}

void File::throw_ends_before(std::size_t end) const {
  throw Error(NTTMUL_ERROR_IO,
              name_ + " changed while it was in use: it ends before byte " + std::to_string(end));
}

template <class Use>
void File::through_sector(const Use& use) {
  const Mapping page(sector_bytes);
  const Unforked unforked(page.words(), page.bytes());
  if (!unforked.holds()) bypass_cache(false);
  use(std::as_writable_bytes(Limbs(page.words(), sector_bytes / sizeof(Word))));
}

void File::read(std::size_t offset, std::span<std::byte> bytes) {
  const std::size_t whole = bytes.size() - tail_of(bytes.size());
  read_some(offset, bytes.first(whole), whole);
  if (whole == bytes.size()) return;
  through_sector([&](std::span<std::byte> sector) {
    read_some(offset + whole, sector, bytes.size() - whole);
    std::copy_n(sector.begin(), bytes.size() - whole, &bytes[whole]);
  });
}

void File::write(std::size_t offset, std::span<const std::byte> bytes) {
  const std::size_t whole = bytes.size() - tail_of(bytes.size());
  write_all(offset, bytes.first(whole));
  if (whole == bytes.size()) return;
  through_sector([&](std::span<std::byte> sector) {
    std::ranges::copy(bytes.subspan(whole), sector.begin());
    write_all(offset + whole, sector);
  });
}

std::size_t File::tail_of(std::size_t size) const { return direct_ ? size % sector_bytes : 0; }

void File::read_some(std::size_t offset, std::span<std::byte> bytes, std::size_t least) {
  transfer("read", least, [&](std::size_t done) {
    const ssize_t count =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count != 0) return count;
    throw_ends_before(offset + least);
  });
}

void File::write_all(std::size_t offset, std::span<const std::byte> bytes) {
  transfer("write", bytes.size(), [&](std::size_t done) {
    const ssize_t count =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) throw_file_error("write", name_, ENOSPC);
    return count;
  });
}

template <class Call>
void File::transfer(const char* verb, std::size_t size, const Call& call) {
  for (std::size_t done = 0; done < size;) {
    const bool direct = direct_;
    const ssize_t count = uninterrupted([&] { return call(done); });
    if (count >= 0) {
      done += static_cast<std::size_t>(count);
    } else if (errno == EINVAL && direct) {
      // The disk has larger sectors, or a short transfer ended inside one.
      bypass_cache(false);
    } else {
      throw_file_error(verb, name_, errno);
    }
  }
  const std::size_t before = moved_bytes_.fetch_add(size);
  if (!direct_ && before / max_cached_bytes != (before + size) / max_cached_bytes) leave_cache();
}

void File::leave_cache() const {
#ifdef SYNC_FILE_RANGE_WRITE
  // This reports a failed write once, and fsync would not again.
  if (sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE) !=
          0 &&
      (errno == EIO || errno == ENOSPC || errno == EDQUOT)) {
    throw_file_error("write", name_, errno);
  }
#endif
  forget_cache();
}

void File::sync() const {
  if (uninterrupted([&] { return fsync(descriptor_); }) != 0) {
    throw_file_error("write", name_, errno);
  }
}

void File::forget_cache() const {
#ifdef POSIX_FADV_DONTNEED
  posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);
#endif
}

void File::resize(std::size_t bytes) const {
  if (uninterrupted([&] { return ftruncate(descriptor_, static_cast<off_t>(bytes)); }) != 0) {
    throw_file_error("write", name_, errno);
  }
}

void File::bypass_cache([[maybe_unused]] bool bypass) {
#ifdef POSIX_FADV_RANDOM
  // Requests are scattered, and what the system would read ahead is dropped unused.
  posix_fadvise(descriptor_, 0, 0, POSIX_FADV_RANDOM);
#endif
#ifdef O_DIRECT
  direct_ = fcntl(descriptor_, F_SETFL, bypass ? O_DIRECT : 0) == 0 && bypass;
#endif
}

void File::require_space(std::initializer_list<Need> needs) {
  for (const Need& need : needs) require_free_space(need.file, needs);
}

void File::reserve(std::initializer_list<Need> needs) {
  for (const Need& need : needs) require_within_limit(need);
  require_space(needs);
  for (const auto& [file, bytes] : needs) {
#ifdef FALLOC_FL_KEEP_SIZE
    // Not tried again after a signal: some file systems would start from nothing each time.
    const SignalsHeld held;
    if (bytes != 0 && fallocate(file.descriptor_, 0, 0, static_cast<off_t>(bytes)) != 0 &&
        (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
      throw_file_error("write", file.name_, errno);
    }
#endif
    file.resize(bytes);
  }
}

}  // namespace nttmul::detail
