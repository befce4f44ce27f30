// The files of GMP's mpz_out_raw: the number of bytes as a 32-bit integer, which is negative if the
// number is; then those bytes. Both have their most significant byte first.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace nttmul::command {

inline constexpr std::size_t gmp_header_bytes = 4;

struct GmpHeader {
  std::size_t bytes = 0;
  bool negative = false;
};

/// From the first bytes of a file; nothing if there are too few.
std::optional<GmpHeader> read_gmp_header(std::string_view head);

/// The same, which throws std::runtime_error unless the file, of `size` bytes, is one whole number.
GmpHeader check_gmp_file(std::string_view head, std::size_t size, const std::string& name);

/// Both throw std::runtime_error if the header cannot count so many bytes.
void require_gmp_size(std::size_t bytes);
std::string write_gmp_header(GmpHeader header);

}  // namespace nttmul::command
