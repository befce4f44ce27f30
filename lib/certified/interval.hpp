#pragma once

#include <mpfi.h>

namespace nttmul::detail {

/// Owns an mpfi_t, which starts as [0, 0].
class Interval {
 public:
  explicit Interval(mpfr_prec_t precision) {
    mpfi_init2(&value_, precision);
    mpfi_set_ui(&value_, 0);
  }
  Interval(const Interval&) = delete;
  Interval& operator=(const Interval&) = delete;
  ~Interval() { mpfi_clear(&value_); }

  operator mpfi_ptr() { return &value_; }
  operator mpfi_srcptr() const { return &value_; }

  [[nodiscard]] mpfr_srcptr lower() const { return &value_.left; }
  [[nodiscard]] mpfr_srcptr upper() const { return &value_.right; }

 private:
  __mpfi_struct value_{};
};

}  // namespace nttmul::detail
