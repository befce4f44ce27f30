// What a mistyped word may have meant.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace nttmul::command {

/// The name that the word begins with or is the start of; or else the one that the fewest edits
/// make of it, whatever its case. There must be a name.
std::string nearest_name(std::string_view word, std::span<const std::string> names);

}  // namespace nttmul::command
