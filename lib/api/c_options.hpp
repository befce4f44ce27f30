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

/// The status of call(options), where null stands for the default options.
template <class Call>
__attribute__((noinline)) int status_with(const nttmul_options* given, Call call) noexcept {
  return status_of([&] {
    if (given == nullptr) return call(nullptr);
    const Options options = options_of(given);
    call(&options);
  });
}

}  // namespace nttmul::detail
