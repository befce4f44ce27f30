#include "process.hpp"

#include <dlfcn.h>
#include <link.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <nttmul/nttmul.hpp>

#include "cores.hpp"

namespace nttmul::command {
namespace {

void* granted(void* memory) {
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

}  // namespace

unsigned default_threads() {
  const char* setting = std::getenv("NTTMUL_THREADS");
  return setting != nullptr && *setting != '\0' ? threads() : std::min(cores(), most_threads);
}

std::optional<std::filesystem::path> accelerator() {
  void* library = dlopen("libnttmul-gmp.so", RTLD_LAZY | RTLD_NOLOAD);
  link_map* loaded = nullptr;
  if (library == nullptr || dlinfo(library, RTLD_DI_LINKMAP, &loaded) != 0) {
    return std::nullopt;
  }
  return std::filesystem::canonical(loaded->l_name);
}

void set_variable(const char* name, const std::string& value) {
  if (setenv(name, value.c_str(), 1) != 0) {
    throw std::bad_alloc();
  }
}

void share_one_heap() {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);
#endif
}

void make_gmp_throw() {
  mp_set_memory_functions(
      [](std::size_t size) { return granted(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return granted(std::realloc(old, size)); },
      [](void* old, std::size_t) { std::free(old); });
}

}  // namespace nttmul::command
