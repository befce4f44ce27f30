#include "runtime/stack.hpp"

#include <pthread.h>

#include <atomic>
#include <cstdint>

#include "runtime/host_state.hpp"

#ifdef __GLIBC__
#include <link.h>
#endif

namespace nttmul::detail {
namespace {

struct Bounds {
  bool asked = false;
  std::uintptr_t low = 0;
  std::size_t size = 0;
};
constinit thread_local Bounds own_stack;

[[gnu::noinline]] Bounds ask_for_bounds() {
  void* low = nullptr;
  std::size_t size = 0;
#ifdef __GLIBC__
  const Uninterrupted scope;
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
  }
#endif
  return {true, reinterpret_cast<std::uintptr_t>(low), size};
}

/// At least what glibc takes from each new stack for thread-local variables.
std::size_t thread_local_bytes() {
  std::size_t total = 0;
#ifdef __GLIBC__
  const auto add = [](dl_phdr_info* object, std::size_t /*size*/, void* sum) {
    for (int i = 0; i < object->dlpi_phnum; ++i) {
      const auto& segment = object->dlpi_phdr[i];
      if (segment.p_type != PT_TLS) continue;
      *static_cast<std::size_t*>(sum) += segment.p_memsz + 4 * segment.p_align;
    }
    return 0;
  };
  dl_iterate_phdr(add, &total);
#endif
  return total;
}

constinit std::atomic<std::size_t> storage_bytes{0};

/// It is fixed when the program starts. Finding it takes a lock, which a child of fork may lack.
[[gnu::constructor]] void measure_storage() { storage_bytes = thread_local_bytes(); }

}  // namespace

std::optional<std::size_t> stack_below(const void* address) {
  Bounds& bounds = own_stack;
  if (!bounds.asked) bounds = ask_for_bounds();
  const std::size_t below = reinterpret_cast<std::uintptr_t>(address) - bounds.low;
  return below < bounds.size ? std::optional(below) : std::nullopt;
}

void declare_stack(std::size_t bytes) {
  own_stack = {true, reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - bytes, bytes};
}

std::size_t thread_stack_size(std::size_t bytes) {
  // For glibc's own record of the thread, and the room it leaves for libraries loaded later.
  constexpr std::size_t spare_bytes = std::size_t{256} << 10;
  if (storage_bytes == 0) measure_storage();
  return bytes + storage_bytes + spare_bytes;
}

}  // namespace nttmul::detail
