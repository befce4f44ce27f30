// The files of GMP's mpz_out_raw: the number of bytes as a 32-bit integer, which is negative if the
// number is; then those bytes. Both have their most significant byte first.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace nttmul::command {

inline constexpr std::size_t gmp_header_bytes = 4;

struct GmpHeader {
  std::size_t bytes = 0;
  bool negative = false;
};

/// Whether a file of `size` bytes that begins with `head` is one whole number.
bool matches_gmp_header(std::string_view head, std::size_t size);

/// Its header. Throws std::runtime_error with the cause if it is not.
GmpHeader check_gmp_file(std::string_view head, std::size_t size, const std::string& name);

/// Both throw std::runtime_error if the header cannot count so many bytes.
void require_gmp_size(std::size_t bytes);
std::string write_gmp_header(GmpHeader header);

}  // namespace nttmul::command
