// Integers as people save them.
#pragma once

#include <functional>
#include <nttmul/nttmul.hpp>
#include <string>

#include "text.hpp"

namespace nttmul::command {

enum class Format { decimal, hex, raw, gmp };

constexpr bool is_text(Format format) { return format == Format::decimal || format == Format::hex; }

struct Reading {
  Format format = Format::decimal;  ///< in text, the prefix 0x always means hex
  bool join = false;                ///< digits separated by spaces or line breaks are one number
  bool verify = false;              ///< check the conversion from decimal by residues

  /// Is told of input that is read as asked, but looks like something else.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
};

/// The one integer in a file's bytes. Throws std::runtime_error with the position and the cause.
mpz_class parse_number(Text bytes, const Reading& reading, const Options& options = {});

/// The integer that an argument stands for: itself, "@FILE" or "@-". Only files can be binary.
mpz_class read_operand(const std::string& argument, const std::string& name, const Reading& reading,
                       const Options& options = {});

/// What parse_number reads back: one line of text, or bytes. Raw ones are those of |value|.
std::string format_number(const mpz_class& value, Format format, bool verify = false,
                          const Options& options = {});

}  // namespace nttmul::command
