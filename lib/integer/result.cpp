#include "integer/result.hpp"

#include <algorithm>
#include <climits>
#include <string>

#include "runtime/heap.hpp"
#include "runtime/mapping.hpp"

// GMP's own allocator is malloc, followed by abort if that fails. GMP exports it but does not
// declare it.
extern "C"
    __attribute__((weak)) void* gmp_default_allocate(std::size_t) __asm__("__gmp_default_allocate");

namespace nttmul::detail {

void* gmp_allocate(std::size_t bytes) {
  void* (*allocator)(std::size_t) = nullptr;
  mp_get_memory_functions(&allocator, nullptr, nullptr);
  if (allocator == gmp_default_allocate) return heap_allocate(bytes);
  void* const block = allocator(bytes);
  if (block == nullptr) throw_no_memory(bytes);
  prefault(block, bytes);
  return block;
}

void throw_too_large_for_mpz(const std::string& value) {
  throw Error(NTTMUL_ERROR_TOO_LARGE, value + " is too large for an mpz_t, which holds " +
                                          std::to_string(INT_MAX) + " limbs");
}

void MpzResult::allocate() {
  if (limbs_.size() > INT_MAX) {
    throw_too_large_for_mpz("a result of " + std::to_string(limbs_.size()) + " limbs");
  }
  from_gmp_ = storage_ == Storage::swapped || !has_room(r_, limbs_.size());
  void* const block = (from_gmp_ ? gmp_allocate : heap_allocate)(limbs_.size_bytes());
  owned_ = static_cast<Word*>(block);
  owned_size_ = static_cast<int>(limbs_.size());
  limbs_ = {owned_, limbs_.size()};
}

void enlarge(mpz_ptr x, std::size_t limbs) {
  MpzResult larger(x, limbs, true);
  const ConstLimbs old = limbs_of(x);
  std::ranges::copy(old, larger.limbs().begin());
  larger.commit(x->_mp_size < 0, old.size());
}

void MpzResult::release() {
  void (*deallocator)(void*, std::size_t) = heap_free;
  if (from_gmp_) mp_get_memory_functions(nullptr, nullptr, &deallocator);
  deallocator(owned_, static_cast<std::size_t>(owned_size_) * sizeof(Word));
}

}  // namespace nttmul::detail
