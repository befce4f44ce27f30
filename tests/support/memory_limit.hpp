#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace nttmul::test {

/// The figure in the error of a call whose memory limit is too low.
inline std::size_t least_in(const std::string& message) {
  const std::string phrase = "needs at least ";
  const std::size_t at = message.find(phrase);
  if (at == std::string::npos) throw std::runtime_error("no limit is named in: " + message);
  return std::stoull(message.substr(at + phrase.size()));
}

}  // namespace nttmul::test
