// Reading an mpz_t, and storing a result in one without letting GMP abort for lack of memory.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>

#include "integer/request.hpp"
#include "multiply/limbs.hpp"

namespace nttmul::detail {

inline ConstLimbs limbs_of(mpz_srcptr x) {
  return {x->_mp_d, static_cast<std::size_t>(std::abs(x->_mp_size))};
}

inline bool is_negative(mpz_srcptr x) { return x->_mp_size < 0; }
inline bool signs_differ(mpz_srcptr a, mpz_srcptr b) { return (a->_mp_size ^ b->_mp_size) < 0; }

/// x = its first `size` limbs, which may end in zeros.
inline void set_size(mpz_ptr x, std::size_t size, bool negative) {
  while (size != 0 && x->_mp_d[size - 1] == 0) --size;
  x->_mp_size = negative ? -static_cast<int>(size) : static_cast<int>(size);
}

inline bool has_room(mpz_srcptr x, std::size_t limbs) {
  return limbs <= static_cast<std::size_t>(x->_mp_alloc);
}

/// r = x, for an r that has the room.
inline void store(mpz_ptr r, ConstLimbs x, bool negative) {
  move_limbs({r->_mp_d, x.size()}, x);
  set_size(r, x.size(), negative);
}

/// A read-only integer.
class View {
 public:
  explicit View(ConstLimbs x, bool negative = false) : x_{0, 0, const_cast<Word*>(x.data())} {
    set_size(&x_, x.size(), negative);
  }
  operator mpz_srcptr() const { return &x_; }

 private:
  __mpz_struct x_;
};

/// A block for GMP to own, which is about to be filled. Throws where GMP's allocator would abort.
void* gmp_allocate(std::size_t bytes);

/// The limbs for r's next value: its own, or new ones. Until `commit`, which cannot fail, r is not
/// changed other than through limbs(). A null r is not wanted, and gets no limbs.
class MpzResult {
 public:
  /// `keep_old` is for an r that is an operand, or that must survive a product stopped half way.
  MpzResult(mpz_ptr r, std::size_t size, bool keep_old, Storage storage = Storage::swapped)
      : r_(r), storage_(storage) {
    if (r == nullptr || size == 0) return;
    limbs_ = {r->_mp_d, size};
    if (keep_old || !has_room(r, size)) allocate();
  }

  /// They are r's own unless a callback may stop the work, or an operand lies there.
  MpzResult(mpz_ptr r, std::size_t size, const Request& request,
            std::initializer_list<ConstLimbs> operands)
      : MpzResult(r, size, r != nullptr && (has_callbacks(request.options) || holds(r, operands)),
                  request.storage) {}

  MpzResult(const MpzResult&) = delete;
  MpzResult& operator=(const MpzResult&) = delete;
  ~MpzResult() {
    if (owned_size_ != 0) release();
  }

  static bool holds(mpz_srcptr r, std::initializer_list<ConstLimbs> operands) {
    const ConstLimbs old{r->_mp_d, static_cast<std::size_t>(r->_mp_alloc)};
    return std::ranges::any_of(operands, [&](ConstLimbs x) { return overlap(old, x); });
  }

  [[nodiscard]] Limbs limbs() const { return limbs_; }

  /// Whether those are r's own, which nothing may write while the call can still fail.
  [[nodiscard]] bool is_in_place() const { return owned_ == nullptr && !limbs_.empty(); }

  /// The value is the first `used` limbs, or all of them.
  void commit(bool negative, std::size_t used = never) {
    if (r_ == nullptr) return;
    const ConstLimbs value = trimmed(limbs_.first(std::min(used, limbs_.size())));
    if (owned_ != nullptr) {
      if (storage_ == Storage::kept && has_room(r_, value.size()))
        return store(r_, value, negative);
      std::swap(r_->_mp_d, owned_);
      std::swap(r_->_mp_alloc, owned_size_);
    }
    set_size(r_, value.size(), negative);
  }

  /// The value is x, which fits.
  void commit(ConstLimbs x, bool negative) {
    if (r_ != nullptr) move_limbs(limbs_, x);
    commit(negative, x.size());
  }

 private:
  void allocate();
  void release();

  mpz_ptr r_;
  Storage storage_;
  Limbs limbs_;
  Word* owned_ = nullptr;  // the new limbs, and after a swap the old ones
  int owned_size_ = 0;
  bool from_gmp_ = true;  // its allocator, which limbs that are sure to be copied can do without
};

/// r = x, as the whole of an operation. x may lie in r, and a null r is not wanted.
inline void set_result(mpz_ptr r, ConstLimbs x, bool negative, const Request& request) {
  MpzResult result(r, x.size(), false, request.storage);
  request.report_done();
  result.commit(x, negative);
}

inline void set_result(mpz_ptr r, Word x, bool negative, const Request& request) {
  set_result(r, {&x, x != 0 ? 1U : 0U}, negative, request);
}

/// Throws an Error unless they are different integers, or null.
inline void check_apart(mpz_srcptr x, mpz_srcptr y, const char* names) {
  if (x == y && x != nullptr) {
    throw Error(NTTMUL_ERROR_OVERLAP, std::string(names) + " are the same integer");
  }
}

inline void check_modulus(mpz_srcptr m) {
  if (mpz_sgn(m) == 0) throw Error(NTTMUL_ERROR_DOMAIN, "division by zero: the modulus is 0");
}

/// Throws the Error for a value of that description.
[[noreturn]] void throw_too_large_for_mpz(const std::string& value);

/// A few, to an x that is zero and has none, as a new integer from GMP 6.2 on.
inline void give_limbs(mpz_ptr x, std::size_t limbs) {
  x->_mp_d = static_cast<Word*>(gmp_allocate(limbs * sizeof(Word)));
  x->_mp_alloc = static_cast<int>(limbs);
}

void enlarge(mpz_ptr x, std::size_t limbs);

/// Keeps the value of x, unless null, and makes room for so many limbs, which GMP then need not
/// allocate.
inline void reserve(mpz_ptr x, std::size_t limbs) {
  if (x != nullptr && !has_room(x, limbs)) enlarge(x, std::max(limbs, mpz_size(x)));
}

}  // namespace nttmul::detail
