#include "api/c_options.hpp"

#include <algorithm>

namespace nttmul::detail {

/// A caller built against a later release may pass a longer struct, if it leaves the rest zero.
Options options_of(const nttmul_options* given) {
  if (given == nullptr) return {};
  if (given->struct_size < sizeof(nttmul_options)) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "struct_size is too small: start from NTTMUL_OPTIONS_INIT");
  }
  const auto* bytes = reinterpret_cast<const char*>(given);
  if (std::any_of(bytes + sizeof *given, bytes + given->struct_size,
                  [](char c) { return c != 0; })) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "the options set a field that this release does not have");
  }
  Options options{given->threads, given->memory_limit};
  if (given->cancelled != nullptr) {
    options.cancelled = [given] { return given->cancelled(given->context) != 0; };
  }
  if (given->progress != nullptr) {
    options.progress = [given](double fraction) { given->progress(fraction, given->context); };
  }
  return options;
}

}  // namespace nttmul::detail
