// Storing in an mpz_t of the program's, whose limbs stay where they are if the value fits.
#pragma once

#include <gmpxx.h>

#include "multiply/limbs.hpp"
#include "multiply/mpz_result.hpp"

namespace nttmul::detail {

/// r = x, for an r that has the room.
inline void store(mpz_ptr r, ConstLimbs x, bool negative) {
  move_limbs({r->_mp_d, x.size()}, x);
  set_size(r, x.size(), negative);
}

inline void store(mpz_ptr r, mpz_class value) {
  mpz_ptr x = value.get_mpz_t();
  if (!has_room(r, mpz_size(x))) return std::swap(*r, *x);
  store(r, limbs_of(x), mpz_sgn(x) < 0);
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

}  // namespace nttmul::detail
