#include "gmp_format.hpp"

#include <cstdint>
#include <stdexcept>

#include "file_kind.hpp"

namespace nttmul::command {
namespace {

GmpHeader read_gmp_header(std::string_view head) {
  std::uint32_t count = 0;
  for (const char byte : head.substr(0, gmp_header_bytes)) {
    count = count << 8 | static_cast<unsigned char>(byte);
  }
  const bool negative = count > INT32_MAX;
  return {negative ? -count : count, negative};
}

}  // namespace

bool matches_gmp_header(std::string_view head, std::size_t size) {
  return size >= gmp_header_bytes && gmp_header_bytes + read_gmp_header(head).bytes == size;
}

GmpHeader check_gmp_file(std::string_view head, std::size_t size, const std::string& name) {
  const GmpHeader header = read_gmp_header(head);
  if (matches_gmp_header(head, size)) {
    return header;
  }
  if (const auto advice = compression_advice(head, name)) {
    throw std::runtime_error(name + " is " + *advice);
  }
  const std::string opening = name + " is not one number in the format of mpz_out_raw: ";
  if (size < gmp_header_bytes) {
    throw std::runtime_error(opening +
                             (size == 0 ? "it is empty" : "it ends within the header of 4 bytes"));
  }
  throw std::runtime_error(opening + "its header gives a length of " +
                           std::to_string(header.bytes) + ", but " +
                           std::to_string(size - gmp_header_bytes) + " bytes follow");
}

void require_gmp_size(std::size_t bytes) {
  if (bytes > INT32_MAX) {
    throw std::runtime_error("the result is too large for the format gmp, which holds at most " +
                             std::to_string(INT32_MAX) + " bytes; use --to raw or --to hex");
  }
}

std::string write_gmp_header(GmpHeader header) {
  require_gmp_size(header.bytes);
  const std::size_t count = header.negative ? -header.bytes : header.bytes;
  return {static_cast<char>(count >> 24), static_cast<char>(count >> 16),
          static_cast<char>(count >> 8), static_cast<char>(count)};
}

}  // namespace nttmul::command
