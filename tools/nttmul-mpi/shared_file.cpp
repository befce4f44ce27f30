// MPI promises that writes by several ranks are consistent only within one collective open. The
// writes themselves are independent, as the blocks are long and disjoint. So a rank that fails
// still reaches every collective call, and the ranks agree on an error after each.
#include "shared_file.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <exception>
#include <nttmul/nttmul.hpp>
#include <optional>

#include "read_back.hpp"
#include "staged/disk/file.hpp"
#include "staged/disk/links.hpp"

namespace nttmul::command {
namespace {

using detail::check_mpi;
using detail::File;

File opened(const std::filesystem::path& path, int flags, const std::string& name) {
  const int descriptor = detail::open_file(path, flags);
  if (descriptor < 0) {
    detail::throw_file_error("write", name, errno);
  }
  return {descriptor, name};
}

/// A path as MPI_File_open can take it. ROMIO reads what precedes a colon as the type of a file
/// system, so a directory with a colon is reached through a descriptor.
class MpiPath {
 public:
  MpiPath(const std::filesystem::path& path, const std::string& name) : path_(path) {
    if (path.native().find(':') != std::string::npos) {
      directory_.emplace(opened(path.parent_path(), O_PATH, name));
      path_ = detail::path_of(directory_->descriptor()) / path.filename();
    }
  }

  [[nodiscard]] const char* c_str() const { return path_.c_str(); }

 private:
  std::optional<File> directory_;
  std::filesystem::path path_;
};

/// A short count does not say which bytes are missing: Open MPI cuts a request into cycles, goes on
/// after one that fails, and gives the sum. So only a whole request counts, and one that falls
/// short for no lasting cause is made again, half as long.
void write_block(MPI_File file, const std::string& name, const Block& block) {
  constexpr std::size_t longest = std::size_t{64} << 20;
  std::size_t most = longest;
  for (std::size_t done = 0; done < block.bytes.size();) {
    const auto asked = static_cast<int>(std::min(most, block.bytes.size() - done));
    const std::size_t offset = block.offset + done;
    MPI_Status status{};
    errno = 0;
    const int code = MPI_File_write_at(file, static_cast<MPI_Offset>(offset), &block.bytes[done],
                                       asked, MPI_BYTE, &status);
    const int cause = errno;  // Open MPI has no code for it
    int count = 0;
    if (code == MPI_SUCCESS && MPI_Get_count(&status, MPI_BYTE, &count) == MPI_SUCCESS &&
        count == asked) {
      done += asked;
      most = std::min(2 * most, longest);
      continue;
    }
    most = asked / 2;
    if (most != 0 && (cause == EINTR || (cause == 0 && code == MPI_SUCCESS))) {
      continue;
    }
    if (cause != 0) {
      detail::throw_file_error("write", name, cause);
    }
    check_mpi(code, "write", name);
    throw Error(NTTMUL_ERROR_IO,
                "cannot write " + name + ": MPI-IO stopped at byte " + std::to_string(offset));
  }
}

}  // namespace

void write_blocks(const detail::Group& group, const std::filesystem::path& path,
                  const std::string& name, const Block& block) {
  // A collective open that fails on only some ranks may never return, so each first tries alone.
  std::optional<MpiPath> mpi_path;
  group.together([&] {
    opened(path, O_WRONLY, name);
    mpi_path.emplace(path, name);
  });
  const auto agree = [&](int code) { group.together([&] { check_mpi(code, "write", name); }); };
  MPI_File file = MPI_FILE_NULL;
  agree(MPI_File_open(group.communicator(), mpi_path->c_str(), MPI_MODE_WRONLY, MPI_INFO_NULL,
                      &file));
  try {
    group.together([&] { write_block(file, name, block); });
    agree(MPI_File_sync(file));
  } catch (const std::exception&) {
    MPI_File_close(&file);
    throw;
  }
  agree(MPI_File_close(&file));
  group.together([&] {
    File written = opened(path, O_RDONLY, name);
    read_back(written, {block.offset, block.offset + block.bytes.size()}, block.checksum);
  });
}

}  // namespace nttmul::command
