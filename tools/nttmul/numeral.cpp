#include "numeral.hpp"

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>

#include "expression/characters.hpp"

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
  Scanner(const Text& text, TextStream* stream, const Reading& reading,
          const DigitConsumer& consume)
      : text_(text), stream_(stream), reading_(reading), consume_(consume) {}

  Numeral scan() && {
    skip(0);
    skip_spaces();
    if (rest().empty()) {
      fail(0, "there is no number: it is empty");
    }
    numeral_.negative = take_bytes(detail::minus_length(rest()));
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
    if (first_line_gaps_ == 1) {
      reading_.warn(text_.name +
                    ": --join reads this as one number, but its first line might be two numbers" +
                    b_file_hint());
    }
    return numeral_;
  }

 private:
  /// The most telling kind of space in a run of them.
  enum class Gap { none, typographic, blank, line_break };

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

  bool take_bytes(std::size_t count) {
    skip(count);
    return count != 0;
  }

  Gap skip_spaces() {
    Gap gap = Gap::none;
    while (const std::size_t length = detail::space_length(rest())) {
      const char first = rest().front();
      gap = std::max(gap, detail::is_line_break(first) ? Gap::line_break
                          : detail::is_blank(first)    ? Gap::blank
                                                       : Gap::typographic);
      skip(length);
    }
    return gap;
  }

  /// A backslash at the end of a line, as bc writes, and the indentation of the next.
  bool skip_wrap() {
    const std::size_t start = offset_;
    if (!take({"\\"})) {
      return false;
    }
    while (take({" ", "\t"})) {
    }
    if (!take({"\r\n", "\n", "\r"})) {
      fail(start, "'\\' is not a digit, and wraps a number only at the end of a line");
    }
    while (take({" ", "\t"})) {
    }
    return true;
  }

  /// Spaces within the number, which need --join. Those at the end of the text do not.
  void skip_gap() {
    const std::size_t start = offset_;
    const Gap gap = skip_spaces();
    if (gap == Gap::none || rest().empty()) {
      return;
    }
    if (reading_.join) {
      on_first_line_ = on_first_line_ && gap != Gap::line_break;
      first_line_gaps_ += on_first_line_ && gap == Gap::blank ? 1 : 0;
    } else if (at_digit() ||
               std::string_view(",_\\").find(rest().front()) != std::string_view::npos) {
      fail(start,
           gap == Gap::line_break
               ? "digits separated by a line break might be two numbers; --join reads them as one"
               : "digits separated by a space might be two numbers" + b_file_hint() +
                     "; if they are one number, use --join");
    } else {
      fail_unexpected();
    }
  }

  void skip_breaks() {
    do {
      skip_gap();
    } while (skip_wrap());
  }

  [[nodiscard]] std::string b_file_hint() const {
    const bool plain_decimal = numeral_.base == 10 && comma_ == no_comma;
    return plain_decimal ? ", such as an index and a value in an OEIS b-file" : "";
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
      consume_(run, numeral_.base);
      skip(length);
      group_ += length;
    } while (at_digit());
  }

  /// False at the end of the text.
  bool take_separator() {
    skip_gap();
    if (rest().empty()) {
      return false;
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
    const std::string found = detail::describe(rest());
    if (is_digit(byte, 16)) {
      fail(offset_, found + " is not a decimal digit; hex needs 0x or --from hex");
    }
    fail(offset_, found + " is not a " + (numeral_.base == 10 ? "decimal" : "hex") + " digit");
  }

  static constexpr std::size_t no_comma = std::string_view::npos;
  static constexpr std::string_view bad_comma =
      "this comma does not separate groups of three digits, as in 1,234,567";

  const Text& text_;
  TextStream* stream_;
  const Reading& reading_;
  const DigitConsumer& consume_;
  std::size_t dropped_ = 0;  ///< the offset of the window
  std::size_t offset_ = 0;
  std::size_t comma_ = no_comma;     ///< the offset of the latest comma
  std::size_t group_ = 0;            ///< the digits since then, or since the start
  std::size_t first_line_gaps_ = 0;  ///< the blanks between digits there
  bool on_first_line_ = true;
  bool significant_ = false;  ///< whether any digit so far is not zero
  Numeral numeral_;
};

}  // namespace

Numeral scan_numeral(const Text& text, const Reading& reading, const DigitConsumer& consume) {
  return Scanner(text, nullptr, reading, consume).scan();
}

Numeral scan_numeral(TextStream& stream, const Reading& reading, const DigitConsumer& consume) {
  return Scanner(stream.window(), &stream, reading, consume).scan();
}

}  // namespace nttmul::command
