// Prints pi. Usage: pi [DIGITS], a million by default. The algorithm is in pi.hpp.
#include "pi.hpp"

#include <charconv>
#include <iostream>
#include <string_view>

int main(int argc, char** argv) {
  const std::string_view text = argc > 1 ? argv[1] : "1000000";
  unsigned digits = 0;
  if (argc > 2 || std::from_chars(text.begin(), text.end(), digits).ptr != text.end() ||
      digits == 0) {
    std::cerr << "usage: pi [DIGITS], where DIGITS is an integer from 1 up\n";
    return 2;
  }
  std::cout << pi::digits(digits) << '\n';
}
