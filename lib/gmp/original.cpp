#include "gmp/original.hpp"

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>

namespace nttmul::detail {
namespace {

/// The name of one loaded object. It is copied out because dlopen may not run inside
/// dl_iterate_phdr, and into a fixed buffer because memory may have run out.
struct LoadedObject {
  unsigned to_skip;
  std::array<char, PATH_MAX> name{};

  bool find() {
    const auto visit = [](dl_phdr_info* info, std::size_t, void* data) {
      auto& self = *static_cast<LoadedObject*>(data);
      if (self.to_skip-- != 0) {
        return 0;
      }
      static_cast<void>(std::snprintf(self.name.data(), self.name.size(), "%s", info->dlpi_name));
      return 1;
    };
    return dl_iterate_phdr(visit, this) != 0;
  }
};

const void* object_of(void* handle, const char* symbol) {
  Dl_info info{};
  const void* address = dlsym(handle, symbol);
  return address != nullptr && dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

/// GMP, unlike any copy of this library, exports mpn_add_n beside the function.
bool gives_original(void* handle, const char* function) {
  const void* object = object_of(handle, function);
  return object != nullptr && object == object_of(handle, "__gmpn_add_n");
}

/// A handle that is never closed. RTLD_NEXT would miss a GMP that dlopen loaded privately, and
/// its soname would miss the renamed copy in a Python wheel, so every loaded object is asked.
void* open_gmp(const char* function) {
  for (unsigned index = 1;; ++index) {  // 0 is the program, whose handle leads back here
    LoadedObject object{index};
    if (!object.find()) {
      // The linker drops GMP from a program that calls nothing but the replaced functions.
      return dlopen("libgmp.so.10", RTLD_LAZY);
    }
    if (void* handle = dlopen(object.name.data(), RTLD_LAZY | RTLD_NOLOAD)) {
      if (gives_original(handle, function)) {
        return handle;
      }
      dlclose(handle);
    }
  }
}

void* gmp_symbol(const char* name, const char* beside) {
  void* handle = open_gmp(beside);
  void* address = handle != nullptr ? dlsym(handle, name) : nullptr;
  dlerror();  // the search's misses are not the program's
  return address;
}

}  // namespace

void* gmp_function(const char* name) {
  void* address = gmp_symbol(name, name);
  if (address == nullptr) {
    static_cast<void>(std::fprintf(stderr, "nttmul-gmp: no shared GMP library has %s\n", name));
    std::_Exit(127);
  }
  return address;
}

const char* gmp_release() {
  const void* version = gmp_symbol("__gmp_version", "__gmpn_mul");
  return version != nullptr ? *static_cast<const char* const*>(version) : "";
}

}  // namespace nttmul::detail
