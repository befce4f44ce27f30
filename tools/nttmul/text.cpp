#include "text.hpp"

#include <iconv.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <system_error>
#include <utility>

#include "expression/characters.hpp"
#include "file_kind.hpp"

namespace nttmul::command {
namespace {

using namespace std::string_view_literals;
using detail::is_continuation;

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
  // U+2212 and U+2013, as signs, are the likely first characters beyond ASCII.
  if (bytes.starts_with("\x12\x22") || bytes.starts_with("\x13\x20")) {
    return "UTF-16LE";
  }
  return bytes.starts_with("\x22\x12") || bytes.starts_with("\x20\x13") ? "UTF-16BE" : nullptr;
}

/// As much of `bytes` as is valid, in UTF-8. The rest remains.
std::string convert(std::string& bytes, const char* encoding) {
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
  bytes = bytes.substr(bytes.size() - in_left);
  return utf8;
}

void drop_mark(std::string& text) {
  if (text.starts_with(utf8_mark)) {
    text.erase(0, utf8_mark.size());
  }
}

std::runtime_error broken_off(const Text& text, const char* encoding) {
  return error_at(text, text.content.size(),
                  std::string("not text: it begins like ") + encoding + " but breaks off here");
}

void refuse_compressed(std::string_view bytes, const std::string& name) {
  if (const auto advice = compression_advice(bytes, name)) {
    throw error_at({name, {}}, 0, "this is not text but " + *advice);
  }
}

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
  Input input(path);
  Text text{input.name(), {}};
  if (const auto size = input.size()) {
    reserve_large(text.content, *size + 8);  // the spare word lets raw bytes be padded in place
  }
  std::array<char, 1 << 16> block{};
  while (const std::size_t count = input.read(block)) {
    text.content.append(block.data(), count);
  }
  return text;
}

Text decode(Text bytes) {
  refuse_compressed(bytes.content, bytes.name);
  const char* encoding = wide_encoding(bytes.content);
  Text text{bytes.name, encoding == nullptr ? std::exchange(bytes.content, {})
                                            : convert(bytes.content, encoding)};
  drop_mark(text.content);
  if (!bytes.content.empty()) {
    throw broken_off(text, encoding);
  }
  return text;
}

TextStream::TextStream(const std::string& path) : input_(path), window_{input_.name(), {}} {}

void TextStream::advance(std::size_t dropped) {
  constexpr std::size_t part_bytes = detail::File::part_bytes;
  constexpr std::size_t longest_character = 4;
  window_.start.pass(std::string_view(window_.content).substr(0, dropped));
  window_.content.erase(0, dropped);

  const std::size_t kept = undecoded_.size();
  undecoded_.resize(kept + part_bytes);
  const std::size_t count = input_.read_once(std::span(undecoded_).subspan(kept));
  undecoded_.resize(kept + count);
  has_more_ = count == part_bytes;
  if (is_first_) {
    refuse_compressed(undecoded_, window_.name);
    encoding_ = wide_encoding(undecoded_);
  }
  if (encoding_ != nullptr) {
    window_.content += convert(undecoded_, encoding_);
  } else {
    window_.content += undecoded_;
    undecoded_.clear();
  }
  if (std::exchange(is_first_, false)) {
    drop_mark(window_.content);
  }
  if (undecoded_.size() >= (has_more_ ? longest_character : 1)) {
    throw broken_off(window_, encoding_);
  }
}

Text read_argument(const std::string& argument, const std::string& name) {
  return decode(argument.starts_with('@') ? read_file(argument.substr(1)) : Text{name, argument});
}

void Position::pass(std::string_view text) {
  if (!text.empty() && text.find('\n') == text.npos && text.find('\r') == text.npos) {
    column += text.size() - std::ranges::count_if(text, is_continuation);  // which is vectorised
    previous = text.back();
    return;
  }
  for (const char byte : text) {
    if (byte == '\r' || byte == '\n') {
      line += byte == '\n' && previous == '\r' ? 0 : 1;
      column = 1;
    } else if (!is_continuation(byte)) {
      ++column;
    }
    previous = byte;
  }
}

std::runtime_error error_at(const Text& text, std::size_t offset, std::string_view cause) {
  Position at = text.start;
  at.pass(std::string_view(text.content).substr(0, offset));
  return std::runtime_error(text.name + ':' + std::to_string(at.line) + ':' +
                            std::to_string(at.column) + ": " + std::string(cause));
}

}  // namespace nttmul::command
