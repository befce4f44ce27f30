// The short cut for products that take less time than a plan would.
#pragma once

#include <cstdint>
#include <utility>

#include "api/checks.hpp"
#include "multiply/mpz_result.hpp"
#include "multiply/product.hpp"

namespace nttmul::detail {

/// r = a * b if the operands are small and plainly valid; otherwise false, with nothing done.
__attribute__((always_inline)) inline bool try_small(Word* r, const Word* a, std::size_t an,
                                                     const Word* b, std::size_t bn) {
  const Backend* const backend = chosen_backend.load(std::memory_order_relaxed);
  if (!needs_no_plan(an, bn) || backend == nullptr) return false;
  // Neither is empty, so one comparison tells whether x overlaps r.
  const auto is_usable = [&](const Word* x, std::size_t n) {
    const auto gap = reinterpret_cast<std::uintptr_t>(x) - reinterpret_cast<std::uintptr_t>(r);
    return x != nullptr && gap + n * sizeof(Word) - 1 >= (an + bn + n) * sizeof(Word) - 1;
  };
  if (r == nullptr || !is_usable(a, an) || !is_usable(b, bn)) [[unlikely]]
    return false;
  if (an < bn) [[unlikely]] {
    std::swap(a, b);
    std::swap(an, bn);
  }
  multiply_basecase(r, a, an, b, bn, *backend);
  return true;
}

/// The same, if r has room for the product and is neither operand.
__attribute__((always_inline)) inline bool try_small(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (r == nullptr || a == nullptr || b == nullptr) return false;
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  const std::size_t size = x.size() + y.size();
  if (size > static_cast<std::size_t>(r->_mp_alloc)) return false;
  const bool negative = (a->_mp_size ^ b->_mp_size) < 0;
  if (!try_small(r->_mp_d, x.data(), x.size(), y.data(), y.size())) return false;
  const auto used = static_cast<int>(r->_mp_d[size - 1] == 0 ? size - 1 : size);
  r->_mp_size = negative ? -used : used;
  return true;
}

}  // namespace nttmul::detail
