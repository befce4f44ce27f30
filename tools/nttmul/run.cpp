// nttmul run
#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <system_error>
#include <vector>

#include "commands.hpp"
#include "process.hpp"

namespace nttmul::command {
namespace {

namespace fs = std::filesystem;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string joined(const std::string& front, const std::string& back) {
  return front.empty() || back.empty() ? front + back : front + ':' + back;
}

bool holds(const std::string& list, const std::string& entry) {
  return (':' + list + ':').find(':' + entry + ':') != std::string::npos;
}

/// The loader separates them at colons and at spaces.
std::vector<std::string> preloaded_entries() {
  const std::string list = variable("LD_PRELOAD");
  std::vector<std::string> entries;
  for (std::size_t at = 0; (at = list.find_first_not_of(": ", at)) != std::string::npos;) {
    at += entries.emplace_back(list.substr(at, list.find_first_of(": ", at) - at)).size();
  }
  return entries;
}

/// This process started with the same LD_PRELOAD, so the loader knows what each entry stands for.
/// Null if it found nothing.
void* loaded(const std::string& entry) { return dlopen(entry.c_str(), RTLD_LAZY | RTLD_NOLOAD); }

/// Under another name, GMP is the library that has mpn_add_n itself and not from a dependency.
bool is_gmp(const std::string& entry) {
  if (fs::path(entry).filename().string().starts_with("libgmp")) {
    return true;
  }
  void* library = loaded(entry);
  link_map* object = nullptr;
  Dl_info owner{};
  return library != nullptr && dlinfo(library, RTLD_DI_LINKMAP, &object) == 0 &&
         dladdr(dlsym(library, "__gmpn_add_n"), &owner) != 0 &&
         std::string(owner.dli_fname) == object->l_name;
}

/// A space separates the entries of LD_PRELOAD, but not those of LD_LIBRARY_PATH.
std::string entry_for(const fs::path& library) {
  if (library.string().find(' ') == std::string::npos) {
    return library;
  }
  if (const std::string path = variable("LD_LIBRARY_PATH"); !holds(path, library.parent_path())) {
    set_variable("LD_LIBRARY_PATH", joined(path, library.parent_path()));
  }
  return library.filename();
}

/// The first library to define a function wins, so the accelerator must precede every GMP. It goes
/// no further forward than that, because a sanitizer or an allocator may need to come first.
void preload(const fs::path& library, bool with_gmp) {
  const auto is_accelerator = [own = loaded(library)](const std::string& entry) {
    return own != nullptr && loaded(entry) == own;
  };
  std::vector<std::string> entries = preloaded_entries();
  if (with_gmp && std::ranges::none_of(entries, is_gmp)) {
    entries.emplace_back("libgmp.so.10");
  }
  const auto first = std::ranges::find_if(
      entries, [&](const std::string& entry) { return is_accelerator(entry) || is_gmp(entry); });
  const auto place = first - entries.begin();
  std::erase_if(entries, is_accelerator);
  entries.insert(entries.begin() + place, entry_for(library));
  std::string list;
  for (const std::string& entry : entries) {
    list = joined(list, entry);
  }
  set_variable("LD_PRELOAD", list);
}

/// AddressSanitizer's shared runtime aborts unless it is the first library, lest another replace
/// malloc. The accelerator replaces nothing of the C library's. A later option overrides this one.
void allow_address_sanitizer() {
  const std::string option = "verify_asan_link_order=0";
  if (const std::string options = variable("ASAN_OPTIONS"); !holds(options, option)) {
    set_variable("ASAN_OPTIONS", joined(option, options));
  }
}

}  // namespace

void run(const RunArguments& arguments) {
  char* const* program = arguments.program;
  if (*program == nullptr) {
    throw std::runtime_error("name a program: nttmul run -- PROGRAM [ARGS...]");
  }
  const auto library = accelerator();
  if (!library) {
    throw std::runtime_error("built without the accelerator; configure with -Daccelerator=enabled");
  }
  preload(*library, arguments.preload_gmp);
  allow_address_sanitizer();
  if (arguments.threads != 0) {
    set_variable("NTTMUL_THREADS", std::to_string(arguments.threads));
  }
  execvp(*program, program);
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot run ") + *program);
}

}  // namespace nttmul::command
