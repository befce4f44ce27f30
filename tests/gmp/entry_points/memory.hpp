// Memory that notices misuse. A violation ends the program with a message.
#pragma once

#include <cstddef>

void require(bool condition, const char* violation);

/// The functions for mp_set_memory_functions. Blocks start dirty, between guard bytes.
void* allocate(size_t bytes);
void* reallocate(void* block, size_t old_bytes, size_t bytes);
void release(void* block, size_t bytes);

/// Tells a block from a later one at the same address. It is 0 for other addresses.
size_t serial_number(const void* block);
size_t live_blocks();

/// A caller's buffer of exactly `size` elements.
template <typename T>
struct Buffer {
  explicit Buffer(size_t n) : size(n), data(static_cast<T*>(allocate(n * sizeof(T)))) {}
  Buffer(const Buffer&) = delete;
  ~Buffer() { release(data, size * sizeof(T)); }

  const size_t size;
  T* const data;
};

/// A copy that faults on a write, even one that is undone later, and on a read past its end.
class ReadOnly {
 public:
  ReadOnly(const void* source, size_t bytes);
  ReadOnly(const ReadOnly&) = delete;
  ~ReadOnly();

  template <typename T>
  T* as() const {
    return static_cast<T*>(data_);
  }

 private:
  void* pages_;
  size_t length_;
  void* data_;
};
