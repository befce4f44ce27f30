// The tokens of an expression, and the words for one that is out of place.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

/// Always stands at the start of a token, or at the end.
class Scanner {
 public:
  static constexpr std::string_view minus_sign = "\xe2\x88\x92";  // U+2212

  Scanner(std::string_view text, Language language) : text_(text), language_(language) {
    advance(0);
  }

  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] bool at_end() const { return offset_ == text_.size(); }
  [[nodiscard]] bool next_is(std::string_view token) const { return rest().starts_with(token); }

  void advance(std::size_t bytes);
  bool accept(std::string_view token);

  /// Each is empty if something else comes next.
  [[nodiscard]] std::string_view next_number() const;
  [[nodiscard]] std::string_view next_word() const;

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
};

/// The value of what next_number returned.
mpz_class number_value(std::string_view number, const Options& options);

}  // namespace nttmul::detail
