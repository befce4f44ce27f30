// The back ends, and the choice among them.
#pragma once

#include <atomic>
#include <span>
#include <string>

#include "kernel/kernels.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {

struct Backend {
  const char* name;
  const Kernels* kernels;
  Tuning tuning;
  bool (*is_supported)();  ///< by this CPU and this operating system
  Crossovers crossovers{};
};

extern const Kernels avx512ifma_kernels;
extern const Kernels avx512f_kernels;
extern const Kernels avx2_kernels;
extern const Kernels neon_kernels;
extern const Kernels portable_kernels;

/// The back ends for AVX-512 share this kernel, as every such CPU has AVX2.
void avx2_lehmer(LehmerRun& run, Word* scratch);

/// Those of this architecture, fastest first. The last is always supported.
std::span<const Backend> all_backends();

/// The supported back end of that name, or the fastest for a null or empty name. Throws an Error
/// that lists the usable names.
const Backend& find_backend(const char* name);

/// Null until a call has chosen one.
extern std::atomic<const Backend*> chosen_backend;

/// The one that NTTMUL_BACKEND names, read once.
const Backend& active_backend();

}  // namespace nttmul::detail
