// The objects that the dynamic loader has mapped, read from their ELF tables. dlsym and dladdr
// would wait for the loader's lock, which a thread in dlopen may hold while it waits for this one.
#pragma once

#include <link.h>

#include <cstdint>
#include <optional>
#include <string_view>

namespace nttmul::detail {

/// Valid for as long as the object stays loaded.
class LoadedObject {
 public:
  explicit LoadedObject(const dl_phdr_info& info);

  /// Empty for the program.
  [[nodiscard]] const char* path() const { return path_; }

  /// An address within it.
  [[nodiscard]] const void* data() const { return dynamic_; }

  /// The addresses that it spans.
  [[nodiscard]] std::uintptr_t begin() const { return begin_; }
  [[nodiscard]] std::uintptr_t end() const { return end_; }
  [[nodiscard]] bool contains(const void* address) const {
    return reinterpret_cast<std::uintptr_t>(address) - begin_ < end_ - begin_;
  }

  /// The address of a symbol that it defines and exports, or null.
  [[nodiscard]] void* symbol(std::string_view name) const;

  /// The address that the loader has written for its i-th relocation, or nothing past the last.
  [[nodiscard]] std::optional<const void*> binding(std::size_t i) const;

  /// The name of the i-th library that it needs, or null past the last.
  [[nodiscard]] const char* needed(unsigned i) const;

  /// Whether it is the library that another needs by this name.
  [[nodiscard]] bool answers_to(std::string_view name) const;

 private:
  template <class T>
  const T* table(long tag) const;
  [[nodiscard]] const ElfW(Dyn) * entry(long tag, unsigned i = 0) const;
  [[nodiscard]] const char* text(long tag, unsigned i) const;

  const char* path_;
  std::uintptr_t base_;
  std::uintptr_t begin_ = UINTPTR_MAX;
  std::uintptr_t end_ = 0;
  const ElfW(Dyn) * dynamic_ = nullptr;
};

/// The first object, in the order of loading, that `matches`. Nothing is unloaded meanwhile.
template <class Matches>
std::optional<LoadedObject> find_object(const Matches& matches) {
  struct Search {
    const Matches& matches;
    std::optional<LoadedObject> found{};
  } search{matches};
  const auto visit = [](dl_phdr_info* info, std::size_t /*size*/, void* data) {
    Search& self = *static_cast<Search*>(data);
    if (const LoadedObject object(*info); self.matches(object)) self.found = object;
    return self.found ? 1 : 0;
  };
  dl_iterate_phdr(visit, &search);
  return search.found;
}

}  // namespace nttmul::detail
