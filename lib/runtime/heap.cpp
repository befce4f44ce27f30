// MADV_HUGEPAGE on a part of a mapping splits it in three, and mremap then refuses it. So that
// advice is given only to a whole mapping, and other memory gets MADV_COLLAPSE, which marks
// nothing.
#include "runtime/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "plan/scratch.hpp"
#include "runtime/host_state.hpp"
#include "runtime/mapping.hpp"
#include "runtime/settings.hpp"

#ifdef __GLIBC__
// Weak, so that a static link with another allocator does not bring in glibc's as well.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming,cert-dcl37-c,cert-dcl51-cpp)
extern "C" [[gnu::weak]] void* __libc_malloc(std::size_t bytes) noexcept;
#pragma weak malloc_usable_size
#endif

namespace nttmul::detail {
namespace {

/// Runs a call of malloc or free. For a large block they call the system with a lock held, and that
/// is when signals tend to arrive.
template <class Call>
auto on_heap(std::size_t bytes, const Call& call) {
  constexpr std::size_t large_bytes = std::size_t{512} << 10;
  const ErrnoKept kept;
  std::optional<SignalsHeld> held;
  if (bytes >= large_bytes) held.emplace();
  return call();
}

void* take_block(std::size_t bytes) {
  void* volatile const block = std::malloc(bytes);  // NOLINT(cppcoreguidelines-no-malloc)
  if (block == nullptr) throw_no_memory(bytes);
  return block;
}

void give_back(void* block) { std::free(block); }  // NOLINT(cppcoreguidelines-no-malloc)

/// glibc gives a large block a mapping of its own, which it fills but for two words at the start.
/// Any other block ends in the middle of a pair of words.
bool advise_own_mapping([[maybe_unused]] void* block) {
#ifdef __GLIBC__
  void* (*const volatile in_use)(std::size_t) = std::malloc;
  if (in_use != __libc_malloc) return false;
  constexpr std::size_t header_bytes = 2 * sizeof(std::size_t);
  const std::size_t page = getpagesize();
  const std::size_t bytes = header_bytes + malloc_usable_size(block);
  return reinterpret_cast<std::uintptr_t>(block) % page == header_bytes && bytes % page == 0 &&
         madvise(static_cast<char*>(block) - header_bytes, bytes, MADV_HUGEPAGE) == 0;
#else
  return false;
#endif
}

#ifdef __linux__
char* rounded_down(char* address, std::size_t step) {
  return address - reinterpret_cast<std::uintptr_t>(address) % step;
}

bool is_fresh(char* address) {
  unsigned char resident = 0;
  return mincore(rounded_down(address, getpagesize()), 1, &resident) == 0 && resident % 2 == 0;
}

/// For whole huge pages. A block that has grown, or that lies at the end of the heap, is fresh from
/// some point on.
void collapse(const char* begin, char* end) {
  constexpr int advice = 25;  // MADV_COLLAPSE, from Linux 6.1
  char* fresh = end;
  for (; fresh != begin && is_fresh(fresh - huge_page_bytes / 2); fresh -= huge_page_bytes) {
    volatile char& byte = *(fresh - huge_page_bytes);
    byte = +byte;  // a range with no page at all does not collapse
  }
  if (fresh != end) madvise(fresh, end - fresh, advice);
}

/// Small pages in one call, which takes about half as long as their faults.
void populate(char* begin, const char* end) {
  constexpr int advice = 23;  // MADV_POPULATE_WRITE, from Linux 5.14
  if (begin == end || !is_fresh(begin + (end - begin) / 2)) return;
  char* const page = rounded_down(begin, getpagesize());
  madvise(page, end - page, advice);
}
#endif

}  // namespace

void* heap_allocate(std::size_t bytes) {
  return on_heap(bytes, [=] {
    void* const block = take_block(bytes);
    if (bytes < huge_page_bytes || !advise_own_mapping(block)) prefault(block, bytes);
    return block;
  });
}

void heap_free(void* block, std::size_t bytes) noexcept {
  on_heap(bytes, [=] { give_back(block); });
}

void probe_heap(std::size_t bytes) {
  if (bytes != 0) on_heap(bytes, [=] { give_back(take_block(bytes)); });
}

void prefault([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef __linux__
  if (bytes < least_prefaulted_bytes) return;
  const ErrnoKept kept;
  char* const begin = static_cast<char*>(data);
  char* const end = begin + bytes;
  char* const first_huge =
      std::min(end, rounded_down(begin + huge_page_bytes - 1, huge_page_bytes));
  char* const last_huge = std::max(first_huge, rounded_down(end, huge_page_bytes));
  if (first_huge != last_huge && huge_pages_allowed()) collapse(first_huge, last_huge);
  populate(begin, first_huge);
  populate(last_huge, end);
#endif
}

}  // namespace nttmul::detail
