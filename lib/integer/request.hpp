// What the caller of an operation on integers asks for, beside its operands.
#pragma once

#include "multiply/context.hpp"
#include "runtime/gmp_call.hpp"

namespace nttmul::detail {

/// Where a result goes, if it cannot be made in the integer's own limbs.
enum class Storage {
  swapped,  ///< the integer takes over new limbs
  kept,     ///< it is copied if it fits, as the limbs may not be the heap's. Their size may be
            ///< garbage.
};

struct Request {
  Request(const Options* options = nullptr, Storage storage = Storage::swapped)
      : options(options), storage(storage) {}

  const Options* options;
  Storage storage;

  [[nodiscard]] Context context() const { return {active_backend(), options}; }

  /// For an operation too short to report on. The callbacks may still cancel it.
  void report_done() const {
    with_context(options, [](const Context& /*context*/) {});
  }

  /// Whether one call of GMP that takes so many limbs from the heap keeps to the request. It cannot
  /// run callbacks, or promise to keep limbs. If only the memory limit forbids it, the context
  /// remembers that.
  bool gmp_may_serve(Context& context, std::size_t heap_limbs) const {
    if (has_callbacks(options) || storage == Storage::kept) return false;
    context.gmp_bytes = heap_limbs * sizeof(Word);
    return context.allows(context.gmp_bytes);
  }
};

}  // namespace nttmul::detail
