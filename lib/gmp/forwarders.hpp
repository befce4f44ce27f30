#pragma once

#include "gmp/loaded.hpp"

namespace nttmul::detail {

/// Whether it has every function that the embedded library may call. An old release does not, nor
/// does the part of GMP that a module has linked statically.
bool has_forwarded_functions(const LoadedObject& gmp);

}  // namespace nttmul::detail
