// Storing a result in an mpz_t, without letting GMP abort for lack of memory.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>

#include "multiply/context.hpp"

namespace nttmul::detail {

inline ConstLimbs limbs_of(mpz_srcptr x) {
  return {x->_mp_d, static_cast<std::size_t>(std::abs(x->_mp_size))};
}

/// x = its first `size` limbs, which may end in zeros.
inline void set_size(mpz_ptr x, std::size_t size, bool negative) {
  while (size != 0 && x->_mp_d[size - 1] == 0) --size;
  x->_mp_size = negative ? -static_cast<int>(size) : static_cast<int>(size);
}

/// A block for GMP to own, which is about to be filled. Throws where GMP's allocator would abort.
void* gmp_allocate(std::size_t bytes);

/// The limbs for r's next value: its own, or new ones that it takes over at `commit`. Until then
/// r is not changed, other than through limbs().
class MpzResult {
 public:
  /// `keep_old` is for an r that is an operand, or that must survive a product stopped half way.
  MpzResult(mpz_ptr r, std::size_t size, bool keep_old) : r_(r), limbs_(r->_mp_d, size) {
    if (size != 0 && (keep_old || size > static_cast<std::size_t>(r->_mp_alloc))) allocate();
  }
  MpzResult(const MpzResult&) = delete;
  MpzResult& operator=(const MpzResult&) = delete;
  ~MpzResult() {
    if (owned_size_ != 0) release();
  }

  [[nodiscard]] Limbs limbs() const { return limbs_; }

  /// Whether those are r's own, which nothing may write while the call can still fail.
  [[nodiscard]] bool is_in_place() const { return owned_ == nullptr && !limbs_.empty(); }

  /// The value is the first `used` limbs, or all of them.
  void commit(bool negative, std::size_t used = never) {
    if (owned_ != nullptr) {
      std::swap(r_->_mp_d, owned_);
      std::swap(r_->_mp_alloc, owned_size_);
    }
    set_size(r_, std::min(used, limbs_.size()), negative);
  }

 private:
  void allocate();
  void release();

  mpz_ptr r_;
  Limbs limbs_;
  Word* owned_ = nullptr;  // the new limbs, and after the commit the old ones
  int owned_size_ = 0;
};

/// Whether r's old limbs must survive the work: if a callback may stop it, or an operand lies
/// there.
inline bool is_in_use(mpz_srcptr r, const Options* options,
                      std::initializer_list<ConstLimbs> operands) {
  const ConstLimbs old{r->_mp_d, static_cast<std::size_t>(r->_mp_alloc)};
  return has_callbacks(options) ||
         std::ranges::any_of(operands, [&](ConstLimbs x) { return overlap(old, x); });
}

inline bool has_room(mpz_srcptr x, std::size_t limbs) {
  return limbs <= static_cast<std::size_t>(x->_mp_alloc);
}

void enlarge(mpz_ptr x, std::size_t limbs);

/// Keeps the value of x, and makes room for so many limbs, which GMP then need not allocate.
inline void reserve(mpz_ptr x, std::size_t limbs) {
  if (!has_room(x, limbs)) enlarge(x, std::max(limbs, mpz_size(x)));
}

}  // namespace nttmul::detail
