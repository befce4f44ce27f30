// An open regular file, read and written at any offset and from any thread, without filling the
// page cache. Every failure is an Error that names the file and the cause.
#pragma once

#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>

namespace nttmul::detail {

/// "cannot VERB NAME: " and the words for an errno.
[[noreturn]] void throw_file_error(const char* verb, const std::string& name, int cause);

/// Throws such an error unless the status is that of a regular file.
void require_regular(const struct stat& status, const char* verb, const std::string& name);

/// As open(2), with O_CLOEXEC, and never as a standard stream that was closed, which the program
/// may still use.
int open_file(const std::filesystem::path& path, int flags, mode_t mode = 0);

/// A descriptor for a new file in a directory, which has no name unless it is given one; or -1.
int open_unnamed(const std::filesystem::path& directory, mode_t mode);

/// The same for a file with a fresh name, which it stores in `path`.
int open_fresh(const std::filesystem::path& directory, mode_t mode, std::filesystem::path& path);

/// A name in that directory that is unlikely to be taken.
std::filesystem::path fresh_name(const std::filesystem::path& directory);

class File {
 public:
  /// A buffer for copying or checking a file has so many.
  static constexpr std::size_t part_bytes = std::size_t{128} << 10;

  /// Takes over the descriptor. Messages call the file `name`.
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  static File to_read(const std::filesystem::path& path);

  /// One that exists. It can be read too, if that is allowed.
  static File to_overwrite(const std::filesystem::path& path, const std::string& name);

  /// It has no name, so it vanishes with the process, however that ends.
  static File scratch(const std::filesystem::path& directory);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] struct stat status() const;
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(status().st_size); }

  /// Throws if its size or its time of writing is no longer as in an earlier status.
  void require_as(const struct stat& earlier) const;

  /// Throws an Error that says that it does not hold what was written to it.
  [[noreturn]] void throw_corrupted() const;

  /// Throws an Error that says that it has fewer bytes than it had.
  [[noreturn]] void throw_ends_before(std::size_t end) const;

  /// Whole, or they throw.
  void read(std::size_t offset, std::span<std::byte> bytes);
  void write(std::size_t offset, std::span<const std::byte> bytes);

  /// visit(offset, part) for the bytes from `begin` to `end`, read in turn into `buffer`.
  template <class Visit>
  void read_in_parts(std::size_t begin, std::size_t end, std::span<std::byte> buffer,
                     const Visit& visit) {
    for (std::size_t at = begin; at < end; at += buffer.size()) {
      const auto part = buffer.first(std::min(buffer.size(), end - at));
      read(at, part);
      visit(at, part);
    }
  }

  void resize(std::size_t bytes) const;

  /// Waits until all that was written is on the disk.
  void sync() const;

  /// Drops its clean pages from the cache, so that the next reads are of the disk.
  void forget_cache() const;

  /// Asks for direct I/O, if the file system has it. A request must then start on a sector, in the
  /// file and in memory that is Unforked, and end on one unless nothing of the file follows it.
  void bypass_cache(bool bypass);

  struct Need {
    File& file;
    std::size_t bytes;
  };

  /// Throws an Error that says how much is needed and how much is free, unless that is enough.
  static void require_space(std::initializer_list<Need> needs);

  /// The same, and then makes each file so long, with its space set aside where that can be done.
  static void reserve(std::initializer_list<Need> needs);

 private:
  /// Reads at least `least` of the bytes.
  void read_some(std::size_t offset, std::span<std::byte> bytes, std::size_t least);
  void write_all(std::size_t offset, std::span<const std::byte> bytes);

  /// The bytes of a request after its last whole sector, which direct I/O takes through a buffer.
  [[nodiscard]] std::size_t tail_of(std::size_t size) const;

  /// use(that buffer)
  template <class Use>
  void through_sector(const Use& use);

  /// call(bytes done) until so many are.
  template <class Call>
  void transfer(const char* verb, std::size_t size, const Call& call);

  /// Starts to write what is dirty, and drops what is clean.
  void leave_cache() const;

  int descriptor_;
  std::string name_;
  std::atomic<bool> direct_{false};
  std::atomic<std::size_t> moved_bytes_{0};
};

}  // namespace nttmul::detail
