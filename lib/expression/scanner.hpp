// The tokens of an expression, and the words for one that is out of place.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "expression/notation.hpp"
#include "expression/pexpr.hpp"

namespace nttmul::detail {

/// Always stands at the start of a token, or at the end.
class Scanner {
 public:
  Scanner(std::string_view text, Language language);

  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] bool at_end() const { return offset_ == text_.size(); }

  /// Where a line ended between the last token and the next, unless a backslash wrapped it.
  [[nodiscard]] std::optional<std::size_t> line_break() const { return line_break_; }

  /// In any of its spellings.
  [[nodiscard]] bool next_is(char symbol) const { return symbol_.plain == symbol; }
  bool accept(char symbol);

  void advance(std::size_t bytes);
  void skip() { advance(symbol_.length); }

  /// Each is empty if something else comes next.
  [[nodiscard]] std::string_view next_number() const { return number_at(rest(), language_); }
  [[nodiscard]] std::string_view next_superscript() const { return superscript_at(rest()); }
  [[nodiscard]] std::string_view next_word() const;

  /// A run of the letters x and X is their product, so its first name is one letter.
  [[nodiscard]] std::string_view next_name() const;

  /// Reads next_number(). In a polynomial it must not run into a name as in 1e9 or 0xff.
  std::string_view accept_number();

  /// Reads next_name(), which must be the same each time, and must not look like a function.
  std::string_view accept_variable();

  /// The name that has been read, if any. "x" and "X" are both "X".
  [[nodiscard]] std::string_view variable() const { return variable_; }

  /// Reads @NAME, @"NAME" or "@NAME", with either kind of quotes, and returns NAME; or returns
  /// nothing. Without quotes the name ends at a space or ')', and `in_call` at a comma too.
  std::string_view accept_file(bool in_call);

  [[noreturn]] void fail(const std::string& cause,
                         nttmul_status status = NTTMUL_ERROR_ARGUMENT) const;
  [[noreturn]] void fail_expecting(const std::string& what) const;

 private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] std::string describe_next() const;

  std::string_view text_;
  Language language_;
  std::size_t offset_ = 0;
  Symbol symbol_;
  std::optional<std::size_t> line_break_;
  std::string_view variable_;
  std::size_t x_run_end_ = 0;  ///< of the latest run of x and X that is a whole word
};

/// The value of a number or a superscript.
mpz_class number_value(std::string_view number, const Options& options);

}  // namespace nttmul::detail
