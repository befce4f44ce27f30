// Keeping a copy loaded takes the loader's lock. A call of GMP may not wait for that, unless it
// runs on the only thread. So it is done at the latest in dlclose, which takes the lock anyway.
#include "gmp/copies.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "runtime/host_state.hpp"

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
constexpr char __libc_single_threaded = 0;
#endif

namespace nttmul::detail {

constinit std::atomic<bool> has_one_gmp{false};
constinit std::array<std::atomic<KnownCaller>, 64> known_callers{};
static_assert(std::atomic<KnownCaller>::is_always_lock_free);

namespace {

constinit std::array<std::atomic<const LoadedObject*>, max_copies> copies{};
constinit std::array<std::atomic<bool>, max_copies> pinned{};

/// The number of the first copy that `matches`, or `unknown_copy`.
template <class Matches>
unsigned copy_where(const Matches& matches) {
  for (unsigned copy = 0; copy < max_copies && copies[copy] != nullptr; ++copy) {
    if (matches(*copies[copy])) return copy;
  }
  return unknown_copy;
}

unsigned copy_at(const void* address) {
  return copy_where([=](const LoadedObject& gmp) { return gmp.contains(address); });
}

/// GMP, unlike any copy of this library, exports mpn_add_n. What the program itself exports comes
/// before this library, and so is never replaced.
bool is_gmp(const LoadedObject& object) {
  return *object.path() != '\0' && object.symbol("__gmpn_add_n") != nullptr;
}

/// Numbers the copies that are new. Threads that race agree, as they meet them in the same order.
void survey() {
  find_object([](const LoadedObject& object) {
    if (copies.back() != nullptr || !is_gmp(object) || copy_at(object.data()) != unknown_copy)
      return false;
    const auto* const record = new (std::nothrow) LoadedObject(object);
    for (auto& entry : copies) {
      const LoadedObject* old = nullptr;
      if (entry.compare_exchange_strong(old, record)) return record == nullptr;
      if (old->data() == object.data()) break;
    }
    delete record;
    return false;
  });
}

/// Opens a handle to each copy, which is never closed.
void pin_copies() {
  for (unsigned copy = 0; copy < max_copies && copies[copy] != nullptr; ++copy) {
    if (pinned[copy]) continue;
    const Uninterrupted scope;
    if (dlopen(copies[copy].load()->path(), RTLD_LAZY | RTLD_NOLOAD) == nullptr) dlerror();
    pinned[copy] = true;
  }
}

void survey_in_a_call() {
  const Uninterrupted scope;
  survey();
  if (__libc_single_threaded != 0) pin_copies();
}

/// The copy among an object and the libraries that it needs, so many steps away.
unsigned copy_below(const LoadedObject& object, int steps) {
  if (steps == 0) return copy_at(object.data());
  for (unsigned i = 0; const char* const name = object.needed(i); ++i) {
    const auto library = find_object([=](const LoadedObject& x) { return x.answers_to(name); });
    const unsigned copy = library ? copy_below(*library, steps - 1) : unknown_copy;
    if (copy != unknown_copy) return copy;
  }
  return unknown_copy;
}

/// The copy to which the loader has bound any of its symbols; or else the nearest that it needs.
unsigned copy_of(const LoadedObject& object) {
  for (std::size_t i = 0; const auto target = object.binding(i); ++i) {
    if (!object.contains(*target) && copy_at(*target) != unknown_copy) return copy_at(*target);
  }
  constexpr int farthest = 3;
  for (int steps = 0; steps <= farthest; ++steps) {
    if (const unsigned copy = copy_below(object, steps); copy != unknown_copy) return copy;
  }
  return 0;
}

void remember(std::uintptr_t begin, std::uintptr_t end, unsigned copy) {
  const std::uint64_t first = begin >> KnownCaller::page_bits;
  const std::uint64_t pages = ((end - 1) >> KnownCaller::page_bits) - first + 1;
  const KnownCaller caller{first, pages, copy};
  if (caller.first != first || caller.pages != pages) return;
  const auto is_free = [](const auto& entry) { return entry.load().pages == 0; };
  *std::find_if(known_callers.begin(), known_callers.end() - 1, is_free) = caller;
}

/// This thread may take the loader's lock: the program has not begun, or it holds the lock already.
[[gnu::constructor]] void pin_at_load() {
  keep_copies_loaded();
  has_one_gmp = copies[0] != nullptr && copies[1] == nullptr;
}

}  // namespace

void keep_copies_loaded() {
  const ErrnoKept kept;
  survey();
  pin_copies();
}

const LoadedObject* numbered_gmp(unsigned copy) { return copies[copy]; }

bool is_gmp_loaded() { return copies[0] != nullptr || find_object(is_gmp); }

const LoadedObject* first_gmp() {
  if (copies[0] == nullptr) survey_in_a_call();
  if (copies[0] == nullptr) {
    const Uninterrupted scope;
    if (dlopen("libgmp.so.10", RTLD_LAZY) == nullptr) dlerror();
    survey();
  }
  return copies[0];
}

unsigned find_copy(const void* caller) {
  survey_in_a_call();
  const auto object = find_object([=](const LoadedObject& x) { return x.contains(caller); });
  const unsigned copy = object && copies[1] != nullptr ? copy_of(*object) : 0;
  const auto address = reinterpret_cast<std::uintptr_t>(caller);
  remember(object ? object->begin() : address, object ? object->end() : address + 1, copy);
  return copy;
}

void* gmp_function(const char* name, unsigned copy) {
  const LoadedObject* const gmp = copy == 0 ? first_gmp() : copies[copy].load();
  if (void* const address = gmp != nullptr ? gmp->symbol(name) : nullptr) return address;
  survey_in_a_call();
  copy = copy_where([=](const LoadedObject& other) { return other.symbol(name) != nullptr; });
  if (copy == unknown_copy) {
    static_cast<void>(std::fprintf(stderr, "nttmul-gmp: no shared GMP library has %s\n", name));
    std::_Exit(127);
  }
  return copies[copy].load()->symbol(name);
}

}  // namespace nttmul::detail
