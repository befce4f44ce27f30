#include "gmp/loaded.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace nttmul::detail {
namespace {

/// The first index of a symbol that `matches`, by a DT_GNU_HASH table, or 0. The table has four
/// counts, a Bloom filter, the first index of each bucket, and then the hash of each symbol, whose
/// low bit ends a bucket.
template <class Matches>
std::uint32_t search_gnu_hash(const std::uint32_t* table, std::string_view name, Matches matches) {
  std::uint32_t hash = 5381;
  for (const char c : name) hash = 33 * hash + static_cast<unsigned char>(c);
  const std::uint32_t bucket_count = table[0];
  const std::uint32_t first_hashed = table[1];
  const std::uint32_t* const buckets = table + 4 + table[2] * (sizeof(ElfW(Addr)) / sizeof *table);
  const std::uint32_t* const hashes = buckets + bucket_count;
  for (std::uint32_t i = bucket_count == 0 ? 0 : buckets[hash % bucket_count]; i != 0; ++i) {
    const std::uint32_t stored = hashes[i - first_hashed];
    if (stored / 2 == hash / 2 && matches(i)) return i;
    if (stored % 2 != 0) break;
  }
  return 0;
}

template <class T>
T* pointer_to(std::uintptr_t address) {
  return reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace

LoadedObject::LoadedObject(const dl_phdr_info& info)
    : path_(info.dlpi_name), base_(info.dlpi_addr) {
  for (const auto& segment : std::span(info.dlpi_phdr, info.dlpi_phnum)) {
    const std::uintptr_t address = base_ + segment.p_vaddr;
    if (segment.p_type == PT_DYNAMIC) dynamic_ = pointer_to<ElfW(Dyn)>(address);
    if (segment.p_type != PT_LOAD) continue;
    begin_ = std::min(begin_, address);
    end_ = std::max(end_, address + segment.p_memsz);
  }
}

const ElfW(Dyn) * LoadedObject::entry(long tag, unsigned i) const {
  for (const auto* each = dynamic_; each != nullptr && each->d_tag != DT_NULL; ++each) {
    if (each->d_tag == tag && i-- == 0) return each;
  }
  return nullptr;
}

template <class T>
const T* LoadedObject::table(long tag) const {
  const auto* const found = entry(tag);
  if (found == nullptr) return nullptr;
  // Some loaders turn the offset into an address, in some objects.
  const std::uintptr_t place = found->d_un.d_ptr;
  return pointer_to<T>(place < base_ ? base_ + place : place);
}

const char* LoadedObject::text(long tag, unsigned i) const {
  const auto* const found = entry(tag, i);
  return found == nullptr ? nullptr : table<char>(DT_STRTAB) + found->d_un.d_val;
}

// A variable that the loader has filled may be shorter than a pointer.
[[gnu::no_sanitize_address]] std::optional<const void*> LoadedObject::binding(std::size_t i) const {
  for (const auto& [tag, size_tag] : {std::pair(DT_JMPREL, DT_PLTRELSZ), {DT_RELA, DT_RELASZ}}) {
    const auto* const size = entry(size_tag);
    const std::size_t count = size == nullptr ? 0 : size->d_un.d_val / sizeof(ElfW(Rela));
    if (i >= count) {
      i -= count;
      continue;
    }
    const auto& relocation = table<ElfW(Rela)>(tag)[i];
    const std::uintptr_t place = base_ + relocation.r_offset;
    const bool names_symbol = ELF64_R_SYM(relocation.r_info) != 0 && place % alignof(void*) == 0;
    return names_symbol ? *pointer_to<const void*>(place) : nullptr;
  }
  return std::nullopt;
}

void* LoadedObject::symbol(std::string_view name) const {
  const auto* const symbols = table<ElfW(Sym)>(DT_SYMTAB);
  const auto* const names = table<char>(DT_STRTAB);
  if (symbols == nullptr || names == nullptr) return nullptr;
  const auto matches = [&](std::uint32_t i) {
    return symbols[i].st_shndx != SHN_UNDEF && name == names + symbols[i].st_name;
  };
  std::uint32_t index = 0;
  if (const auto* const hashed = table<std::uint32_t>(DT_GNU_HASH)) {
    index = search_gnu_hash(hashed, name, matches);
  } else if (const auto* const counts = table<Elf_Symndx>(DT_HASH)) {
    for (index = counts[1] - 1; index != 0 && !matches(index);) --index;
  }
  return index == 0 ? nullptr : pointer_to<void>(base_ + symbols[index].st_value);
}

const char* LoadedObject::needed(unsigned i) const { return text(DT_NEEDED, i); }

bool LoadedObject::answers_to(std::string_view name) const {
  const char* const soname = text(DT_SONAME, 0);
  const std::string_view path = path_;
  return (soname != nullptr && name == soname) || name == path ||
         name == path.substr(path.rfind('/') + 1);
}

}  // namespace nttmul::detail
