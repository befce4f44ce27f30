// The number reader: it accepts exactly a grammar written as a regular expression, reads the value
// that GMP reads from the bare digits, and otherwise gives a place and a printable message.
#include "number.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <regex>
#include <stdexcept>
#include <string>

#include "require.hpp"

using namespace nttmul::command;

namespace {

using nttmul::test::require;

std::optional<mpz_class> attempt(const std::string& bytes, const Reading& reading) {
  try {
    return parse_number({"input", bytes}, reading);
  } catch (const std::runtime_error& error) {
    static const std::regex message(R"(input(:[1-9][0-9]*:[1-9][0-9]*:| is) [^\x00-\x1F\x7F]+)");
    require(std::regex_match(error.what(), message), "an error names the input, in one line");
    return std::nullopt;
  }
}

/// For ASCII without continuation lines.
std::optional<mpz_class> reference(const std::string& text) {
  static const std::regex grammar(R"(\s*([-+]?)(?:0[xX]_?([0-9a-fA-F](?:_?[0-9a-fA-F])*))"
                                  R"(|(\d(?:_?\d)*|(?!0,)\d(?:_?\d){0,2}(?:,\d(?:_?\d){2})+))\s*)");
  std::smatch parts;
  if (!std::regex_match(text, parts, grammar)) {
    return std::nullopt;
  }
  std::string digits = parts[2].str() + parts[3].str();
  std::erase_if(digits, [](char c) { return c == ',' || c == '_'; });
  return mpz_class((parts[1] == "-" ? "-" : "") + digits, parts[2].matched ? 16 : 10);
}

std::string utf16(const std::string& ascii) {
  std::string wide = "\xFF\xFE";
  for (const char c : ascii) {
    wide += {c, '\0'};
  }
  return wide;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  for (const Format format : {Format::decimal, Format::hex, Format::raw, Format::gmp}) {
    const auto strict = attempt(bytes, {.format = format, .verify = true});
    const auto joined = attempt(bytes, {.format = format, .join = true});
    require(!strict || strict == joined, "--join changes no number that was accepted");
    require(!joined || attempt(format_number(*joined, format), {format}) == joined,
            "a number reads back as it was written");
  }
  const auto plain = [](char c) { return (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r'); };
  if (size <= 200 && std::ranges::all_of(bytes, plain)) {  // std::regex recurses on each byte
    const auto value = attempt(bytes, {});
    require(value == attempt(utf16(bytes), {}), "UTF-16 reads as ASCII does");
    require(bytes.find('\\') != std::string::npos || value == reference(bytes),
            "the reader agrees with the grammar");
  }
  return 0;
}
