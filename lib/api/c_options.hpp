// The arguments of the C interface -> those of the C++ one.
#pragma once

#include <nttmul/nttmul.hpp>

#include "api/checks.hpp"
#include "api/status.hpp"

namespace nttmul::detail {

/// Its callbacks refer to `given`.
Options options_of(const nttmul_options* given);

template <class T>
T& target(T* pointer, const char* name) {
  check_pointer(pointer, name);
  return *pointer;
}

/// The status of Function(arguments..., options), where null stands for the default options.
template <auto Function, class... Arguments>
__attribute__((noinline)) int status_with(const nttmul_options* given, Arguments... arguments) {
  return status_of([&] {
    if (given == nullptr) return static_cast<void>(Function(arguments..., nullptr));
    const Options options = options_of(given);
    Function(arguments..., &options);
  });
}

}  // namespace nttmul::detail
