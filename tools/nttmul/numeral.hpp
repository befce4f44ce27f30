// The grammar of an integer as people write it.
#pragma once

#include <functional>
#include <string_view>

#include "number.hpp"
#include "text.hpp"

namespace nttmul::command {

struct Numeral {
  bool negative = false;
  int base = 10;
};

/// Takes the digits a run at a time. Leading zeros are left out, so a run may be empty.
using DigitConsumer = std::function<void(std::string_view run, int base)>;

/// The one integer in a text. Throws std::runtime_error with the position and the cause.
Numeral scan_numeral(const Text& text, const Reading& reading, const DigitConsumer& consume);

/// The same, where a run lasts only while the consumer has it.
Numeral scan_numeral(TextStream& stream, const Reading& reading, const DigitConsumer& consume);

}  // namespace nttmul::command
