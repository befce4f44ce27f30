#include "numeral.hpp"

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>

namespace nttmul::command {
namespace {

constexpr bool is_digit(char byte, int base) {
  const auto within = [](int offset, int count) {
    return static_cast<unsigned char>(offset) < count;
  };
  return within(byte - '0', 10) || (base == 16 && within((byte | 0x20) - 'a', 6));
}

/// How many digits the text starts with. A block has no early exit, so that it is vectorised.
template <int base>
std::size_t count_digits(std::string_view text) {
  constexpr std::size_t block = 32;
  std::size_t count = 0;
  for (; count + block <= text.size(); count += block) {
    unsigned char others = 0;
    for (std::size_t i = 0; i < block; ++i) {
      others |= is_digit(text[count + i], base) ? 0 : 1;
    }
    if (others != 0) {
      break;
    }
  }
  while (count < text.size() && is_digit(text[count], base)) {
    ++count;
  }
  return count;
}

/// number = space* sign? ("0x" "_"?)? run (separator run)* space*, where a run is digit+.
class Scanner {
 public:
  /// With a stream, the text is its window.
  Scanner(const Text& text, TextStream* stream, Reading reading, const DigitSink& sink)
      : text_(text), stream_(stream), reading_(reading), sink_(sink) {}

  Numeral scan() && {
    skip(0);
    skip_spaces();
    if (rest().empty()) {
      fail(0, "there is no number: it is empty");
    }
    numeral_.negative = take({"-", "\u2212"});
    if (!numeral_.negative) {
      take({"+"});
    }
    if (take({"0x_", "0X_", "0x", "0X"}) || reading_.format == Format::hex) {
      numeral_.base = 16;
    }
    do {
      take_run();
    } while (take_separator());
    close_group();
    return numeral_;
  }

 private:
  [[nodiscard]] std::string_view rest() const {
    return std::string_view(text_.content).substr(offset_ - dropped_);
  }

  /// A window always reaches past the longest token, and back to where an error may have begun.
  void skip(std::size_t bytes) {
    constexpr std::size_t ahead = 16;
    constexpr std::size_t behind = 4096;
    offset_ += bytes;
    while (stream_ != nullptr && stream_->has_more() && rest().size() < ahead) {
      const std::size_t dropped = std::max(offset_ - dropped_, behind) - behind;
      stream_->advance(dropped);
      dropped_ += dropped;
    }
  }

  [[nodiscard]] bool at_digit() const {
    return !rest().empty() && is_digit(rest().front(), numeral_.base);
  }

  bool take(std::initializer_list<std::string_view> choices) {
    for (const std::string_view choice : choices) {
      if (rest().starts_with(choice)) {
        skip(choice.size());
        return true;
      }
    }
    return false;
  }

  bool skip_spaces() {
    const std::size_t start = offset_;
    while (take({"\n", "\r", " ", "\t", "\f", "\v", "\u00A0", "\u2009", "\u202F", "\u3000"})) {
    }
    return offset_ != start;
  }

  /// bc's continuation lines, and under --join any spaces.
  bool skip_breaks() {
    const std::size_t start = offset_;
    while (take({"\\\r\n", "\\\n", "\\\r"}) || (reading_.join && skip_spaces())) {
    }
    return offset_ != start;
  }

  void take_run() {
    if (!at_digit()) {
      fail_unexpected();
    }
    do {
      const std::size_t length =
          numeral_.base == 10 ? count_digits<10>(rest()) : count_digits<16>(rest());
      std::string_view run = rest().substr(0, length);
      if (!significant_) {
        run.remove_prefix(std::min(run.find_first_not_of('0'), length));
        significant_ = !run.empty();
      }
      sink_(run, numeral_.base);
      skip(length);
      group_ += length;
    } while (at_digit());
  }

  /// False at the end of the text.
  bool take_separator() {
    const std::size_t start = offset_;
    const bool spaces = skip_spaces();
    if (rest().empty()) {
      return false;
    }
    if (spaces && !reading_.join) {
      if (at_digit()) {
        fail(start,
             "digits parted by a space or a line break might be two numbers; "
             "--join reads them as one");
      }
      fail_unexpected();
    }
    skip_breaks();
    if (rest().starts_with(',')) {
      open_group();
    }
    if (take({",", "_"})) {
      skip_breaks();
    }
    return true;
  }

  void open_group() {
    close_group();
    if (numeral_.base != 10) {
      fail(offset_, "commas group only decimal digits");
    }
    if (comma_ == no_comma && (group_ > 3 || (group_ == 1 && !significant_))) {
      fail(offset_, bad_comma);
    }
    comma_ = offset_;
    group_ = 0;
  }

  void close_group() const {
    if (comma_ != no_comma && group_ != 3) {
      fail(comma_, bad_comma);
    }
  }

  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const {
    throw error_at(text_, std::max(offset, dropped_) - dropped_, cause);
  }

  [[noreturn]] void fail_unexpected() const {
    if (rest().empty()) {
      fail(offset_, "the number breaks off: a digit must follow");
    }
    const char byte = rest().front();
    if (byte == '.') {
      fail(offset_, "'.' begins a fraction, and only integers can be multiplied");
    }
    if ((byte == 'e' || byte == 'E') && group_ != 0 && rest().size() > 1 &&
        std::string_view("+-0123456789").find(rest()[1]) != std::string_view::npos) {
      fail(offset_, "exponents are not read: write all the digits (or, for hex, 0x before them)");
    }
    const std::string found = describe(rest());
    if (is_digit(byte, 16)) {
      fail(offset_, found + " is not a decimal digit; hex needs 0x or --from hex");
    }
    fail(offset_, found + " is not a " + (numeral_.base == 10 ? "decimal" : "hex") + " digit");
  }

  static constexpr std::size_t no_comma = std::string_view::npos;
  static constexpr std::string_view bad_comma =
      "this comma does not part groups of three digits, as in 1,234,567";

  const Text& text_;
  TextStream* stream_;
  Reading reading_;
  const DigitSink& sink_;
  std::size_t dropped_ = 0;  ///< the offset of the window
  std::size_t offset_ = 0;
  std::size_t comma_ = no_comma;  ///< the offset of the latest comma
  std::size_t group_ = 0;         ///< the digits since then, or since the start
  bool significant_ = false;      ///< whether any digit so far is not zero
  Numeral numeral_;
};

}  // namespace

Numeral scan_numeral(const Text& text, Reading reading, const DigitSink& sink) {
  return Scanner(text, nullptr, reading, sink).scan();
}

Numeral scan_numeral(TextStream& stream, Reading reading, const DigitSink& sink) {
  return Scanner(stream.window(), &stream, reading, sink).scan();
}

}  // namespace nttmul::command
