// Exceptions -> the statuses of the C interface.
#pragma once

#include <cxxabi.h>
#include <nttmul/nttmul.h>

namespace nttmul::detail {

/// The status of the exception being handled, whose message becomes this thread's last error.
int current_status() noexcept;

template <class Call>
int status_of(const Call& call) {
  try {
    call();
    return NTTMUL_OK;
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind&) {
    throw;  // a callback has met pthread_cancel or pthread_exit, and stopping that would abort
#endif
  } catch (...) {
    return current_status();
  }
}

}  // namespace nttmul::detail
