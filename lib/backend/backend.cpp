#include "backend/backend.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <nttmul/nttmul.hpp>
#include <string_view>

namespace nttmul::detail {
namespace {

bool always() { return true; }

#ifdef __x86_64__
// The compiler's runtime also checks that the system saves the vector registers.
bool has_avx2() {
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

bool has_avx512f() { return has_avx2() && __builtin_cpu_supports("avx512f"); }

bool has_avx512ifma() {
  return has_avx512f() && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512ifma") &&
         __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
#endif

constexpr std::array backends = {
#if defined(__x86_64__)
    Backend{"avx512ifma", &avx512ifma_kernels, avx512ifma_tuning, has_avx512ifma,
            avx512ifma_crossovers},
    Backend{"avx512f", &avx512f_kernels, avx512f_tuning, has_avx512f, avx512f_crossovers},
    Backend{"avx2", &avx2_kernels, avx2_tuning, has_avx2, avx2_crossovers},
#elif defined(__aarch64__)
    Backend{"neon", &neon_kernels, neon_tuning, always, neon_crossovers},
#endif
    Backend{"portable", &portable_kernels, portable_tuning, always, portable_crossovers},
};

}  // namespace

constinit std::atomic<const Backend*> chosen_backend{nullptr};

std::span<const Backend> all_backends() { return backends; }

const Backend& find_backend(const char* name) {
  const std::string_view wanted = name == nullptr ? "" : name;
  for (const Backend& backend : backends) {
    if ((wanted.empty() || wanted == backend.name) && backend.is_supported()) return backend;
  }
  std::string usable;
  bool exists = false;
  for (const Backend& backend : backends) {
    exists = exists || wanted == backend.name;
    if (backend.is_supported()) usable.append(usable.empty() ? "" : ", ").append(backend.name);
  }
  throw Error(NTTMUL_ERROR_ENVIRONMENT,
              "NTTMUL_BACKEND=" + std::string(wanted) +
                  (exists ? " is not supported by this CPU" : " names no back end of this build") +
                  "; usable here: " + usable);
}

const Backend& active_backend() {
  const Backend* backend = chosen_backend.load(std::memory_order_relaxed);
  if (backend == nullptr) {
    backend = &find_backend(std::getenv("NTTMUL_BACKEND"));  // NOLINT(concurrency-mt-unsafe)
    chosen_backend.store(backend, std::memory_order_relaxed);
  }
  return *backend;
}

}  // namespace nttmul::detail
