#include "text.hpp"

#include <iconv.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <iomanip>
#include <memory>
#include <sstream>
#include <system_error>
#include <utility>

namespace nttmul::command {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// The iconv name of a wide encoding, or null. Without a mark, the zero bytes of a first ASCII
/// character tell. The marks of UTF-32 come first because they begin like those of UTF-16.
const char* wide_encoding(std::string_view bytes) {
  struct Sign {
    std::string_view mark;
    std::string_view ascii;
    const char* encoding;
  };
  constexpr std::array<Sign, 4> signs{{{"\xFF\xFE\0\0"sv, "a000", "UTF-32LE"},
                                       {"\0\0\xFE\xFF"sv, "000a", "UTF-32BE"},
                                       {"\xFF\xFE", "a0", "UTF-16LE"},
                                       {"\xFE\xFF", "0a", "UTF-16BE"}}};
  std::string shape;
  for (const char byte : bytes.substr(0, 4)) {
    shape += byte == 0 ? '0' : 'a';
  }
  for (const Sign& sign : signs) {
    if (bytes.starts_with(sign.mark) || shape.starts_with(sign.ascii)) {
      return sign.encoding;
    }
  }
  if (bytes.starts_with("\x12\x22")) {  // U+2212, the one likely first character beyond ASCII
    return "UTF-16LE";
  }
  return bytes.starts_with("\x22\x12") ? "UTF-16BE" : nullptr;
}

/// Replaces `bytes` by as much of it as is valid, in UTF-8. True if that was all of it.
bool convert(std::string& bytes, const char* encoding) {
  std::string utf8(bytes.size() / 2 * 3, '\0');  // two bytes become at most three
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), std::string("cannot read ") + encoding);
  }
  char* in = bytes.data();
  char* out = utf8.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = utf8.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  utf8.resize(utf8.size() - out_left);
  bytes = std::move(utf8);
  return in_left == 0;
}

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

}  // namespace

void reserve_large(std::string& text, std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  text.reserve(size);
  void* start = text.data();
  if (std::align(huge_page, huge_page, start, size) != nullptr) {
    madvise(start, size / huge_page * huge_page, MADV_HUGEPAGE);  // only a hint
  }
}

Text read_file(const std::string& path) {
  if (path.empty()) {
    throw std::runtime_error("@ needs a file name after it, or - for standard input");
  }
  const bool standard = path == "-";
  Text text{standard ? "standard input" : path, {}};
  const std::unique_ptr<std::FILE, Close> opened(standard ? nullptr
                                                          : std::fopen(path.c_str(), "rb"));
  std::FILE* file = standard ? stdin : opened.get();
  if (file != nullptr) {
    if (struct stat status{}; fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
      // The spare word lets raw bytes be padded in place.
      reserve_large(text.content, static_cast<std::size_t>(status.st_size) + 8);
    }
    std::array<char, 1 << 16> block{};
    while (std::feof(file) == 0 && std::ferror(file) == 0) {
      text.content.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    }
  }
  if (file == nullptr || std::ferror(file) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + text.name);
  }
  return text;
}

Text decode(Text bytes) {
  Text text = std::move(bytes);
  const char* encoding = wide_encoding(text.content);
  const bool whole = encoding == nullptr || convert(text.content, encoding);
  if (text.content.starts_with(utf8_mark)) {
    text.content.erase(0, utf8_mark.size());
  }
  if (!whole) {
    throw error_at(text, text.content.size(),
                   std::string("not text: it begins like ") + encoding + " but breaks off here");
  }
  return text;
}

Text read_argument(const std::string& argument, const std::string& name) {
  return decode(argument.starts_with('@') ? read_file(argument.substr(1)) : Text{name, argument});
}

std::string describe(std::string_view rest) {
  const auto lead = static_cast<unsigned char>(rest.front());
  if (lead >= ' ' && lead <= '~') {
    return std::string("'") + rest.front() + "'";
  }
  if (lead == '\n' || lead == '\r') {
    return "a line break";
  }
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  bool valid = length >= 2 && length <= 4 && length <= rest.size();
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t i = 1; valid && i < length; ++i) {
    valid = is_continuation(rest[i]);
    code = code << 6 | (rest[i] & 0x3FU);
  }
  std::ostringstream words;
  words << std::hex << std::uppercase << std::setfill('0');
  if (valid) {
    words << "U+" << std::setw(4) << code;
  } else {
    words << "the byte 0x" << std::setw(2) << unsigned{lead};
  }
  return words.str();
}

std::runtime_error error_at(const Text& text, std::size_t offset, std::string_view cause) {
  std::size_t line = 1;
  std::size_t column = 1;
  char previous = 0;
  for (const char byte : std::string_view(text.content).substr(0, offset)) {
    if (byte == '\r' || byte == '\n') {
      line += byte == '\n' && previous == '\r' ? 0 : 1;
      column = 1;
    } else if (!is_continuation(byte)) {
      ++column;
    }
    previous = byte;
  }
  return std::runtime_error(text.name + ':' + std::to_string(line) + ':' + std::to_string(column) +
                            ": " + std::string(cause));
}

}  // namespace nttmul::command
