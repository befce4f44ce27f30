#include "runtime/settings.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <cstdlib>
#include <nttmul/nttmul.hpp>
#include <string>
#include <string_view>

#include "runtime/host_state.hpp"

namespace nttmul::detail {
namespace {

// Zero until known. Threads that race to find one out all store the same value.
constinit std::atomic<unsigned> threads_set{0};
constinit std::atomic<unsigned> threads_in_environment{0};
constinit std::atomic<std::size_t> level2_bytes{0};
constinit std::atomic<std::size_t> level3_bytes{0};

enum class Answer { unknown, no, yes };
constinit std::atomic<Answer> has_huge_pages{Answer::unknown};
constinit std::atomic<Answer> overcommit_is_strict{Answer::unknown};

template <class T, class Find>
T once(std::atomic<T>& known, Find find) {
  T value = known.load(std::memory_order_relaxed);
  if (value == T{}) {
    value = find();
    known.store(value, std::memory_order_relaxed);
  }
  return value;
}

std::size_t cache_bytes([[maybe_unused]] int level, std::size_t typical) {
#ifdef _SC_LEVEL3_CACHE_SIZE
  const ErrnoKept kept;
  const long bytes = sysconf(level == 2 ? _SC_LEVEL2_CACHE_SIZE : _SC_LEVEL3_CACHE_SIZE);
  if (bytes > 0) return static_cast<std::size_t>(bytes);
#endif
  return typical;
}

/// Whether one of the kernel's settings can be read, and holds any of the words.
Answer setting_holds(const char* path, std::initializer_list<std::string_view> words) {
  const Uninterrupted scope;
  std::array<char, 128> text{};
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return Answer::no;
  const std::string_view value(text.data(),
                               std::max<ssize_t>(0, read(file, text.data(), text.size())));
  close(file);
  const auto holds = [&](std::string_view word) { return value.find(word) != value.npos; };
  return std::ranges::any_of(words, holds) ? Answer::yes : Answer::no;
}

}  // namespace

unsigned parse_threads(const char* text) {
  const std::string_view digits = text == nullptr ? "" : text;
  if (digits.empty()) return 1;
  unsigned count = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (error != std::errc{} || end != digits.data() + digits.size() || count == 0) {
    throw Error(NTTMUL_ERROR_ENVIRONMENT,
                "NTTMUL_THREADS=" + std::string(digits) + " is not a positive whole number");
  }
  return std::min(count, max_threads);
}

unsigned default_threads() {
  if (const unsigned count = threads_set.load(std::memory_order_relaxed)) return count;
  return once(threads_in_environment, [] {
    return parse_threads(std::getenv("NTTMUL_THREADS"));  // NOLINT(concurrency-mt-unsafe)
  });
}

void set_default_threads(unsigned count) noexcept { threads_set = std::min(count, max_threads); }

Caches machine_caches() {
  // A system may report the whole socket's last level, of which one core reaches only a part.
  return {once(level2_bytes, [] { return cache_bytes(2, Caches{}.level2); }),
          once(level3_bytes,
               [] { return std::min(cache_bytes(3, Caches{}.level3), max_level3_bytes); })};
}

bool huge_pages_allowed() {
  return once(has_huge_pages, [] {
           return setting_holds("/sys/kernel/mm/transparent_hugepage/enabled",
                                {"[always]", "[madvise]"});
         }) == Answer::yes;
}

std::size_t address_space_limit() {
  const auto ask = [] { return setting_holds("/proc/sys/vm/overcommit_memory", {"2"}); };
  std::size_t least = once(overcommit_is_strict, ask) == Answer::yes ? 0 : never;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      least = std::min<std::size_t>(least, limit.rlim_cur);
    }
  }
  return least;
}

}  // namespace nttmul::detail
