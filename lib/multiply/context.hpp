// What one call works with.
#pragma once

#include <cstdint>
#include <nttmul/nttmul.hpp>
#include <span>

#include "backend/backend.hpp"
#include "plan/plan.hpp"
#include "runtime/executor.hpp"
#include "runtime/settings.hpp"

namespace nttmul::detail {

static_assert(std::is_same_v<mp_limb_t, Word>);
using Limbs = std::span<Word>;
using ConstLimbs = std::span<const Word>;

inline bool same(ConstLimbs a, ConstLimbs b) {
  return a.data() == b.data() && a.size() == b.size();
}

template <class X, class Y>
bool overlap(std::span<X> x, std::span<Y> y) {
  const auto x_begin = reinterpret_cast<std::uintptr_t>(x.data());
  const auto y_begin = reinterpret_cast<std::uintptr_t>(y.data());
  return x_begin < y_begin + y.size_bytes() && y_begin < x_begin + x.size_bytes() && !x.empty() &&
         !y.empty();
}

class MemoryLimitError : public Error {
 public:
  MemoryLimitError(std::size_t limit, std::size_t least)
      : Error(NTTMUL_ERROR_MEMORY_LIMIT, "the memory limit of " + std::to_string(limit) +
                                             " bytes is too low: this call needs at least " +
                                             std::to_string(least) + " bytes"),
        least_(least) {}

  [[nodiscard]] std::size_t least() const { return least_; }

 private:
  std::size_t least_;
};

[[noreturn]] inline void throw_memory_limit(std::size_t limit, std::size_t least) {
  throw MemoryLimitError(limit, least);
}

class Workspace;

struct Context {
  const Backend& backend;
  const Options* options = nullptr;
  bool force_transform = false;    ///< at any size, for tests and for tuning
  Workspace* workspace = nullptr;  ///< for a call of many products; otherwise each borrows one
  bool on_worker = false;          ///< if this may not be the caller's thread
  std::size_t gmp_bytes = never;   ///< the limit at which GMP would take the whole call

  [[nodiscard]] const Kernels& kernels() const { return *backend.kernels; }

  [[nodiscard]] unsigned threads() const {
    if (options == nullptr || options->threads == 0) return default_threads();
    return std::min(options->threads, max_threads);
  }

  [[nodiscard]] std::size_t memory_limit() const {
    return options == nullptr ? 0 : options->memory_limit;
  }

  /// For operands in either order of size, neither empty.
  [[nodiscard]] Problem problem(std::size_t an, std::size_t bn, bool square) const {
    return {std::max(an, bn), std::min(an, bn),       square,          threads(),
            memory_limit(),   has_callbacks(options), force_transform, on_worker};
  }

  [[nodiscard]] bool allows(std::size_t bytes) const {
    return memory_limit() == 0 || bytes <= memory_limit();
  }

  /// Throws an Error that names the lowest limit that works, unless this one allows `least`.
  void require(std::size_t least) const {
    if (!allows(least)) throw_memory_limit(memory_limit(), std::min(least, gmp_bytes));
  }
};

/// Runs work(context) between the first and the last call of the callbacks.
template <class Work>
void with_context(const Options* options, const Work& work) {
  const Context context{active_backend(), options};
  const bool watched = has_callbacks(options);
  if (watched) report(*options, 0, 1);
  work(context);
  if (watched) report(*options, 1, 1);
}

}  // namespace nttmul::detail
