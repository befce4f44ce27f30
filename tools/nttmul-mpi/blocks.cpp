#include "blocks.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <nttmul/nttmul.hpp>

#include "mpi/exchange.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::command {
namespace {

using detail::check_mpi;

/// Opens a file, calls move(file, bytes done, count, status) until all are, and closes it.
template <class Move>
void transfer(const std::string& path, const std::string& name, int mode, std::size_t size,
              const Move& move) {
  if (size == 0) {
    return;
  }
  const bool reading = mode == MPI_MODE_RDONLY;
  const char* const verb = reading ? "read" : "write";
  MPI_File file = MPI_FILE_NULL;
  // Open MPI 4.1 cannot open a path of one character.
  const std::filesystem::path whole = std::filesystem::absolute(path);
  check_mpi(MPI_File_open(MPI_COMM_SELF, whole.c_str(), mode, MPI_INFO_NULL, &file), verb, name);
  int code = MPI_SUCCESS;
  int cause = 0;
  std::size_t done = 0;
  for (int count = 1; code == MPI_SUCCESS && count > 0 && done < size;) {
    MPI_Status status{};
    const std::size_t most = detail::max_message_words * sizeof(detail::Word);
    errno = 0;
    code = move(file, done, static_cast<int>(std::min(most, size - done)), &status);
    cause = errno;  // Open MPI has no code for it
    MPI_Get_count(&status, MPI_BYTE, &count);
    done += std::max(count, 0);
  }
  if (code == MPI_SUCCESS && !reading) {
    code = MPI_File_sync(file);
  }
  const int closed = MPI_File_close(&file);
  if (done != size && cause != 0) {
    detail::throw_file_error(verb, name, cause);
  }
  check_mpi(code != MPI_SUCCESS ? code : closed, verb, name);
  if (done != size) {
    throw Error(NTTMUL_ERROR_IO, std::string("cannot ") + verb + ' ' + name +
                                     ": MPI-IO stopped after " + std::to_string(done) +
                                     " of this rank's " + std::to_string(size) + " bytes");
  }
}

}  // namespace

void read_block(const std::string& path, std::size_t offset, std::span<std::byte> bytes) {
  transfer(path, path, MPI_MODE_RDONLY, bytes.size(),
           [&](MPI_File file, std::size_t done, int count, MPI_Status* status) {
             return MPI_File_read_at(file, offset + done, &bytes[done], count, MPI_BYTE, status);
           });
}

void write_block(const std::string& path, const std::string& name, std::size_t offset,
                 std::span<const std::byte> bytes) {
  transfer(path, name, MPI_MODE_WRONLY, bytes.size(),
           [&](MPI_File file, std::size_t done, int count, MPI_Status* status) {
             return MPI_File_write_at(file, offset + done, &bytes[done], count, MPI_BYTE, status);
           });
}

}  // namespace nttmul::command
