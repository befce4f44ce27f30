#include "file_kind.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

#include "gmp_format.hpp"

namespace nttmul::command {
namespace {

using namespace std::string_view_literals;

struct Compression {
  const char* kind;
  const char* unpacker;  ///< writes the contents of a named file to standard output
  std::string_view magic;
  std::size_t offset = 0;
  bool reads_pipes = true;
};

/// Each has at least three bytes, so that a raw number seldom matches by chance.
constexpr std::array<Compression, 12> compressions{{
    {"a gzip file", "gzip -dc", "\x1F\x8B\x08"},
    {"a compress (.Z) file", "gzip -dc", "\x1F\x9D\x90"},
    {"a bzip2 file", "bzip2 -dc", "\x31\x41\x59\x26\x53\x59", 4},  // NOLINT(*-raw-string-literal)
    {"an xz file", "xz -dc", "\xFD\x37\x7A\x58\x5A\0"sv},
    {"an lzma file", "xz -dc", "\x5D\0\0\x80\0\xFF"sv},
    {"an lzip file", "lzip -dc", "LZIP\1"},
    {"a zstd file", "zstd -dc", "\x28\xB5\x2F\xFD"},
    {"an lz4 file", "lz4 -dc", "\x04\x22\x4D\x18"},
    {"a zip archive", "unzip -p", "PK\3\4", 0, false},
    {"a 7z archive", "7z x -so", "7z\xBC\xAF\x27\x1C", 0, false},
    {"a rar archive", "unrar p -inul", "Rar!\x1A\x07", 0, false},
    {"a tar archive", "tar -xO -f", "ustar", 257},
}};

/// As one word for a shell, and not an option.
std::string shell_word(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("./_-+").find(static_cast<char>(c)) != std::string_view::npos;
  };
  std::string word = name.starts_with('-') ? "./" : "";
  for (const char c : name) {
    word += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return std::ranges::all_of(name, is_plain) ? word : '\'' + word + '\'';
}

const Compression* find_compression(std::string_view head) {
  for (const Compression& each : compressions) {
    if (head.substr(std::min(each.offset, head.size())).starts_with(each.magic)) {
      // Text can hold the letters of a tar header, but not its zeros.
      return each.offset != 257 || head.find('\0') != std::string_view::npos ? &each : nullptr;
    }
  }
  return nullptr;
}

}  // namespace

std::optional<std::string> compression_advice(std::string_view head, const std::string& name) {
  const Compression* const found = find_compression(head.substr(0, head_bytes));
  if (found == nullptr) {
    return std::nullopt;
  }
  const std::string file = name != "standard input" ? shell_word(name)
                           : found->reads_pipes     ? "-"
                                                    : "FILE";
  return std::string(found->kind) +
         "; unpack it first, or read it as @- from a pipe: " + found->unpacker + ' ' + file +
         " | nttmul ...";
}

std::optional<std::string> raw_warning(std::string_view head, std::size_t size,
                                       const std::string& name) {
  const std::string opening = name + " is read as raw bytes, but looks like ";
  if (matches_gmp_header(head, size)) {
    return opening + "the output of GMP's mpz_out_raw; nttmul reads that with --from gmp";
  }
  const auto advice = compression_advice(head, name);
  return advice ? std::optional(opening + *advice) : std::nullopt;
}

std::optional<std::string> raw_warning(detail::File& file) {
  const std::size_t size = file.size();
  std::string head(std::min(size, head_bytes), '\0');
  file.read(0, std::as_writable_bytes(std::span(head)));
  return raw_warning(head, size, file.name());
}

}  // namespace nttmul::command
