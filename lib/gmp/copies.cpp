#include "gmp/copies.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "runtime/host_state.hpp"
#include "runtime/stack.hpp"

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
constexpr char __libc_single_threaded = 0;
#endif

namespace nttmul::detail {

constinit std::atomic<bool> has_one_gmp{false};
constinit std::array<std::atomic<std::uintptr_t>, 2048> known_callers{};

namespace {

constinit std::array<std::atomic<const void*>, max_copies> pinned{};

/// GMP, unlike any copy of this library, exports mpn_add_n. What the program itself exports comes
/// before this library, and so is never replaced.
bool is_gmp(const LoadedObject& object) {
  return *object.path() != '\0' && object.symbol("__gmpn_add_n") != nullptr;
}

unsigned count_copies() {
  unsigned count = 0;
  find_object([&](const LoadedObject& object) {
    count += is_gmp(object) ? 1 : 0;
    return false;
  });
  return count;
}

unsigned number_of(const LoadedObject& gmp) {
  const auto is_it = [&](const auto& entry) { return entry == gmp.identity(); };
  return static_cast<unsigned>(std::ranges::find_if(pinned, is_it) - pinned.begin());
}

/// Opens a handle to each copy, which is never closed. It waits for the loader's lock.
void pin_copies() {
  while (pinned.back() == nullptr) {
    std::array<char, PATH_MAX> path{};  // a copy, since the object may go at any time
    const auto next = find_object([&](const LoadedObject& object) {
      return is_gmp(object) && number_of(object) == unnumbered &&
             std::snprintf(path.data(), path.size(), "%s", object.path()) > 0;
    });
    if (!next) return;
    void* const handle = dlopen(path.data(), RTLD_LAZY | RTLD_NOLOAD);
    link_map* map = nullptr;
    if (handle == nullptr || dlinfo(handle, RTLD_DI_LINKMAP, &map) != 0) {
      dlerror();  // which is not the program's
      return;
    }
    for (auto& entry : pinned) {
      const void* old = nullptr;
      if (entry.compare_exchange_strong(old, map->l_ld) || old == map->l_ld) break;
    }
    if (map->l_ld != next->identity()) return;
  }
}

/// Where other threads exist, one of them may hold the loader's lock and be waiting for this one.
/// So a new thread does the pinning, and nobody waits for it. Each era gets one attempt.
void start_pinning() {
  static constinit std::atomic<std::uint64_t> last_attempt{0};
  const std::uint64_t attempt = loader_era() << 32 | static_cast<std::uint32_t>(getpid());
  if (last_attempt.exchange(attempt) == attempt) return;
  const Uninterrupted scope;
  if (__libc_single_threaded != 0) return pin_copies();
  const auto pin = [](void* /*unused*/) -> void* {
    pin_copies();
    return nullptr;
  };
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, thread_stack_size(0));
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread{};
  pthread_create(&thread, &attributes, pin, nullptr);
  pthread_attr_destroy(&attributes);
}

/// Its number, if it is pinned by now.
unsigned pin(const LoadedObject& gmp) {
  if (number_of(gmp) == unnumbered) start_pinning();
  return number_of(gmp);
}

/// The copy among an object and the libraries that it needs, so many steps away.
std::optional<LoadedObject> gmp_below(const LoadedObject& object, int steps) {
  if (steps == 0) return is_gmp(object) ? std::optional(object) : std::nullopt;
  for (unsigned i = 0; const char* const name = object.needed(i); ++i) {
    const auto library = find_object([=](const LoadedObject& x) { return x.answers_to(name); });
    if (const auto gmp = library ? gmp_below(*library, steps - 1) : std::nullopt) return gmp;
  }
  return std::nullopt;
}

/// The nearest copy, as the loader would choose it; or the first, for code that needs none.
std::optional<LoadedObject> gmp_of(const void* caller) {
  constexpr int farthest = 3;
  const auto object = find_object([=](const LoadedObject& x) { return x.contains(caller); });
  for (int steps = 0; object && steps <= farthest; ++steps) {
    if (const auto gmp = gmp_below(*object, steps)) return gmp;
  }
  return first_gmp();
}

void load_systems_gmp() {
  const Uninterrupted scope;
  if (dlopen("libgmp.so.10", RTLD_LAZY) == nullptr) dlerror();
}

/// This thread may take the loader's lock: the program has not begun, or it holds the lock already.
[[gnu::constructor]] void pin_at_load() {
  const ErrnoKept kept;
  pin_copies();
  has_one_gmp = pinned[0] != nullptr && pinned[1] == nullptr;
}

}  // namespace

bool is_gmp_loaded() { return find_object(is_gmp).has_value(); }

bool is_first_gmp_pinned() { return pinned[0] != nullptr; }

std::optional<LoadedObject> first_gmp() {
  if (!is_gmp_loaded()) load_systems_gmp();
  return find_object(is_gmp);
}

unsigned find_copy(const void* caller) {
  // While the only copy waits to be pinned, this spares each call the search.
  static constinit std::atomic<std::uint64_t> era_of_one{0};
  const std::uint64_t era = loader_era();
  if (!is_first_gmp_pinned() && era_of_one == era) return 0;
  if (count_copies() == 1) era_of_one = era;

  const auto gmp = gmp_of(caller);
  if (!gmp) return 0;
  const unsigned copy = pin(*gmp);
  if (copy == unnumbered) return gmp->identity() == first_gmp()->identity() ? 0 : unnumbered;
  const auto address = reinterpret_cast<std::uintptr_t>(caller);
  known_callers[address / code_page_bytes % known_callers.size()] =
      (address & -code_page_bytes) | copy;
  return copy;
}

GmpFunction gmp_function(const char* name, const void* caller) {
  const auto has_it = [=](const LoadedObject& x) { return is_gmp(x) && x.symbol(name) != nullptr; };
  auto gmp = caller != nullptr ? gmp_of(caller) : first_gmp();
  if (!gmp || !has_it(*gmp)) gmp = find_object(has_it);
  if (!gmp) {
    static_cast<void>(std::fprintf(stderr, "nttmul-gmp: no shared GMP library has %s\n", name));
    std::_Exit(127);
  }
  return {gmp->symbol(name), pin(*gmp) != unnumbered};
}

}  // namespace nttmul::detail
