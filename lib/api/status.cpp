#include "api/status.hpp"

#include <array>
#include <cstdio>
#include <new>
#include <nttmul/arithmetic.hpp>

namespace nttmul::detail {
namespace {

constinit thread_local std::array<char, 512> last_message{};
constinit thread_local int last_status = NTTMUL_OK;
constinit thread_local std::size_t last_offset = 0;

int remember(int status, const char* message, std::size_t offset = 0) {
  static_cast<void>(std::snprintf(last_message.data(), last_message.size(), "%s", message));
  last_status = status;
  last_offset = offset;
  return status;
}

}  // namespace

int current_status() noexcept {
  try {
    throw;
  } catch (const DigitError& error) {
    return remember(error.status(), error.what(), error.offset());
  } catch (const Error& error) {
    return remember(error.status(), error.what());
  } catch (const std::bad_alloc& error) {
    return remember(NTTMUL_ERROR_NO_MEMORY, error.what());
  } catch (...) {
    return remember(NTTMUL_ERROR_CANCELLED, "a callback or GMP's allocator threw an exception");
  }
}

}  // namespace nttmul::detail

const char* nttmul_last_error() {
  using nttmul::detail::last_message;
  return last_message[0] == 0 ? nttmul_strerror(NTTMUL_OK) : last_message.data();
}

size_t nttmul_last_error_offset() { return nttmul::detail::last_offset; }

const char* nttmul_strerror(int status) {
  switch (status) {
    case NTTMUL_OK:
      return "no error";
    case NTTMUL_ERROR_ARGUMENT:
      return "invalid argument: a null pointer, a negative size or a result of the wrong size";
    case NTTMUL_ERROR_OVERLAP:
      return "the result overlaps an operand";
    case NTTMUL_ERROR_TOO_LARGE:
      return "the result is too large";
    case NTTMUL_ERROR_NO_MEMORY:
      return "out of memory";
    case NTTMUL_ERROR_MEMORY_LIMIT:
      return "the memory limit is too low for this call";
    case NTTMUL_ERROR_CANCELLED:
      return "the call was cancelled";
    case NTTMUL_ERROR_ENVIRONMENT:
      // The environment is the same for every call, so the full message still applies.
      return nttmul::detail::last_status == status ? nttmul_last_error()
                                                   : "NTTMUL_BACKEND or NTTMUL_THREADS is unusable";
    case NTTMUL_ERROR_DOMAIN:
      return "the result is undefined: division by zero, a negative radicand or no inverse";
    case NTTMUL_ERROR_DIGIT:
      return "the text is not a number in its base";
    case NTTMUL_ERROR_BUFFER:
      return "the buffer is too short";
    case NTTMUL_ERROR_IO:
      return "a file or a message cannot be read or written";
    case NTTMUL_ERROR_VERIFICATION:
      return "the result failed its verification: data was corrupted";
    case NTTMUL_ERROR_INTERNAL:
      return "an internal error in the library";
    default:
      return "unknown status";
  }
}
