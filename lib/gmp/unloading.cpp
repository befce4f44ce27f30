// dlclose, which this library wraps: what it has found out about the process must stay true.
#include <dlfcn.h>
#include <gmp.h>

#include <array>

#include "gmp/copies.hpp"

namespace nttmul::detail {
namespace {

template <class Function>
Function* function_in(const LoadedObject& gmp, const char* name) {
  return reinterpret_cast<Function*>(gmp.symbol(name));
}

/// Whether each function of its allocator lies in a loaded object.
bool has_loaded_allocator(const LoadedObject* gmp) {
  const auto get = gmp == nullptr ? nullptr
                                  : function_in<decltype(mp_get_memory_functions)>(
                                        *gmp, "__gmp_get_memory_functions");
  if (get == nullptr) return false;
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*free)(void*, std::size_t) = nullptr;
  get(&allocate, &reallocate, &free);
  const auto is_loaded = [](auto function) {
    const auto* const address = reinterpret_cast<const void*>(function);
    return find_object([=](const LoadedObject& x) { return x.contains(address); }).has_value();
  };
  return is_loaded(allocate) && is_loaded(reallocate) && is_loaded(free);
}

int close_library(void* handle) {
  keep_copies_loaded();
  std::array<bool, max_copies> had_allocator{};
  for (unsigned i = 0; i < max_copies; ++i)
    had_allocator[i] = has_loaded_allocator(numbered_gmp(i));

  const int status = reinterpret_cast<decltype(&dlclose)>(dlsym(RTLD_NEXT, "dlclose"))(handle);

  // The next library may take the place of this one.
  for (auto& caller : known_callers) caller = KnownCaller{};
  // Had GMP gone along with the library that set its allocator, it would have come back with its
  // own.
  for (unsigned i = 0; i < max_copies; ++i) {
    if (!had_allocator[i] || has_loaded_allocator(numbered_gmp(i))) continue;
    const auto set = function_in<decltype(mp_set_memory_functions)>(*numbered_gmp(i),
                                                                    "__gmp_set_memory_functions");
    if (set != nullptr) set(nullptr, nullptr, nullptr);
  }
  return status;
}

}  // namespace
}  // namespace nttmul::detail

extern "C" [[gnu::visibility("default")]] int dlclose(void* handle) noexcept {
  return nttmul::detail::close_library(handle);
}
