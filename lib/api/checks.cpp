#include "api/checks.hpp"

#include <string>

namespace nttmul::detail {

void throw_null(const char* name) {
  throw Error(NTTMUL_ERROR_ARGUMENT, std::string(name) + " is a null pointer");
}

void throw_too_large(std::size_t an, std::size_t bn) {
  throw Error(NTTMUL_ERROR_TOO_LARGE, "sizes of " + std::to_string(an) + " and " +
                                          std::to_string(bn) + " are too large: the limit is " +
                                          std::to_string(max_limbs) + " together");
}

void throw_wrong_size(std::size_t given, std::size_t needed) {
  throw Error(NTTMUL_ERROR_ARGUMENT, "the result has size " + std::to_string(given) +
                                         ", but the product needs size " + std::to_string(needed));
}

void throw_overlap() { throw Error(NTTMUL_ERROR_OVERLAP, "the result overlaps an operand"); }

}  // namespace nttmul::detail
