// Memory straight from the kernel, in huge pages where they fit.
#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <utility>

#include "plan/modular.hpp"

namespace nttmul::detail {

class Mapping {
 public:
  Mapping() = default;
  explicit Mapping(std::size_t bytes);  ///< throws std::bad_alloc
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  Mapping(Mapping&& other) noexcept { swap(other); }
  Mapping& operator=(Mapping&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Mapping();

  [[nodiscard]] Word* words() const { return static_cast<Word*>(data_); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  /// Makes it at least so large, losing all but the first `kept` bytes. Its huge pages move along,
  /// as fresh ones are slow to come by. If it throws, it may have shrunk to those bytes.
  void grow(std::size_t bytes, std::size_t kept = 0);

  /// Lets the kernel take the pages of a range whenever it needs them. Until it does, writing to
  /// them again is free. False if it cannot, as under mlockall.
  [[nodiscard]] bool offer_back(std::size_t begin, std::size_t end) const;

 private:
  /// Grows by remapping, if it can.
  bool extend(std::size_t bytes);

  void swap(Mapping& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
  }

  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

/// Its message says how much was refused.
class NoMemory : public std::bad_alloc {
 public:
  explicit NoMemory(std::size_t bytes);
  [[nodiscard]] const char* what() const noexcept override { return message_.data(); }

 private:
  std::array<char, 64> message_{};
};

[[noreturn]] void throw_no_memory(std::size_t bytes);

}  // namespace nttmul::detail
