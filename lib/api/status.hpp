// Exceptions -> the statuses of the C interface.
#pragma once

#include <nttmul/nttmul.h>

namespace nttmul::detail {

/// The status of the exception being handled, whose message becomes this thread's last error.
int current_status() noexcept;

template <class Call>
int status_of(const Call& call) noexcept {
  try {
    call();
    return NTTMUL_OK;
  } catch (...) {
    return current_status();
  }
}

}  // namespace nttmul::detail
