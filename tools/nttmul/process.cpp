#include "process.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <nttmul/nttmul.hpp>
#include <thread>

namespace nttmul::command {
namespace {

void* granted(void* memory) {
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

}  // namespace

unsigned cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&allowed));
  }
  return std::max(1U, std::thread::hardware_concurrency());
}

unsigned default_threads() {
  const char* setting = std::getenv("NTTMUL_THREADS");
  return setting != nullptr && *setting != '\0' ? threads() : cores();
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

void make_gmp_throw() {
  mp_set_memory_functions(
      [](std::size_t size) { return granted(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return granted(std::realloc(old, size)); },
      [](void* old, std::size_t) { std::free(old); });
}

}  // namespace nttmul::command
