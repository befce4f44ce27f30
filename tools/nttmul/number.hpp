// Integers as people save them.
#pragma once

#include <nttmul/nttmul.hpp>
#include <string>

#include "text.hpp"

namespace nttmul::command {

enum class Format { decimal, hex, raw };

struct Reading {
  Format format = Format::decimal;  ///< in text, the prefix 0x always means hex
  bool join = false;                ///< digits parted by spaces or line breaks are one number
  bool verify = false;              ///< check the conversion from decimal by residues
};

/// The one integer in a file's bytes. Throws std::runtime_error with the position and the cause.
mpz_class parse_number(Text bytes, Reading reading, const Options& options = {});

/// The integer that an argument stands for: itself, "@FILE" or "@-". Only files can be raw.
mpz_class read_operand(const std::string& argument, const std::string& name, Reading reading,
                       const Options& options = {});

/// What parse_number reads back: one line of text, or the bytes of |value|.
std::string format_number(const mpz_class& value, Format format, bool verify = false,
                          const Options& options = {});

}  // namespace nttmul::command
