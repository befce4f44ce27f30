// Memory that the library does not map itself: the heap's, and the caller's.
#pragma once

#include <cstddef>
#include <span>

#include "plan/modular.hpp"

namespace nttmul::detail {

/// A block from malloc that is about to be filled. Throws std::bad_alloc.
void* heap_allocate(std::size_t bytes);
void heap_free(void* block, std::size_t bytes) noexcept;

/// Words of such a block, for the length of a scope.
class HeapWords {
 public:
  explicit HeapWords(std::size_t size)
      : bytes_(size * sizeof(Word)),
        data_(size == 0 ? nullptr : static_cast<Word*>(heap_allocate(bytes_))),
        size_(size) {}
  HeapWords(const HeapWords&) = delete;
  HeapWords& operator=(const HeapWords&) = delete;
  ~HeapWords() { heap_free(data_, bytes_); }

  /// The next `size` of them.
  std::span<Word> take(std::size_t size) {
    size_ -= size;
    return {data_ + size_, size};
  }

 private:
  std::size_t bytes_;
  Word* data_;
  std::size_t size_;
};

/// Throws unless the heap has so many bytes to give. GMP aborts when it is refused memory, so this
/// comes before a call of GMP that takes some.
void probe_heap(std::size_t bytes);

/// Below this, asking whether memory has pages would cost over 1% of the product that fills it.
inline constexpr std::size_t least_prefaulted_bytes = std::size_t{512} << 10;

/// Gives pages, huge where they fit, to memory that is about to be filled: faulting it in by
/// small ones can take longer than the product. Its contents and its mapping stay as they are.
void prefault(void* data, std::size_t bytes) noexcept;

}  // namespace nttmul::detail
