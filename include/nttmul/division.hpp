// Division, in each of GMP's roundings, by a plain or a prepared divisor. Part of
// <nttmul/arithmetic.hpp>, which describes the forms that all its functions share.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/division.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <memory>
#include <nttmul/nttmul.hpp>

namespace nttmul {

/// n = quotient * d + remainder
struct Division {
  mpz_class quotient;
  mpz_class remainder;
};

// In each qr, either of q and r may be null, which saves its work; they must not be the same.

/// The quotient is rounded towards zero, so the remainder has the sign of n.
NTTMUL_API void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                        const Options& options = {});
[[nodiscard]] NTTMUL_API Division tdiv_qr(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class tdiv_q(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class tdiv_r(const mpz_class& n, const mpz_class& d,
                                          const Options& options = {});
template <Yielding = true>
void tdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n, const IntegerOperand& d,
             const Options& options = {}) {
  tdiv_qr(q.get(), r.get(), n.get(), d.get(), options);
}
NTTMUL_API void tdiv_q(IntegerResult q, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});
NTTMUL_API void tdiv_r(IntegerResult r, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});

/// The quotient is rounded down, so the remainder has the sign of d.
NTTMUL_API void fdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n,
                        const IntegerOperand& d, const Options& options = {});
NTTMUL_API void fdiv_q(IntegerResult q, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});
NTTMUL_API void fdiv_r(IntegerResult r, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});
template <Yielding = true>
[[nodiscard]] Division fdiv_qr(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  Division both;
  nttmul::fdiv_qr(both.quotient, both.remainder, n, d, options);
  return both;
}
template <Yielding = true>
[[nodiscard]] mpz_class fdiv_q(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  mpz_class x;
  nttmul::fdiv_q(IntegerResult(x), n, d, options);
  return x;
}
template <Yielding = true>
[[nodiscard]] mpz_class fdiv_r(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  mpz_class x;
  nttmul::fdiv_r(IntegerResult(x), n, d, options);
  return x;
}

/// The quotient is rounded up, so the remainder has the sign of -d.
NTTMUL_API void cdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n,
                        const IntegerOperand& d, const Options& options = {});
NTTMUL_API void cdiv_q(IntegerResult q, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});
NTTMUL_API void cdiv_r(IntegerResult r, const IntegerOperand& n, const IntegerOperand& d,
                       const Options& options = {});
template <Yielding = true>
[[nodiscard]] Division cdiv_qr(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  Division both;
  nttmul::cdiv_qr(both.quotient, both.remainder, n, d, options);
  return both;
}
template <Yielding = true>
[[nodiscard]] mpz_class cdiv_q(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  mpz_class x;
  nttmul::cdiv_q(IntegerResult(x), n, d, options);
  return x;
}
template <Yielding = true>
[[nodiscard]] mpz_class cdiv_r(const mpz_class& n, const IntegerOperand& d,
                               const Options& options = {}) {
  mpz_class x;
  nttmul::cdiv_r(IntegerResult(x), n, d, options);
  return x;
}

/// The remainder from 0 to |d| - 1.
NTTMUL_API void mod(IntegerResult r, const IntegerOperand& n, const IntegerOperand& d,
                    const Options& options = {});
template <Yielding = true>
[[nodiscard]] mpz_class mod(const mpz_class& n, const IntegerOperand& d,
                            const Options& options = {}) {
  mpz_class x;
  nttmul::mod(IntegerResult(x), n, d, options);
  return x;
}

/// The quotient, for a d that divides n. For any other d the result is unspecified.
NTTMUL_API void divexact(IntegerResult q, const IntegerOperand& n, const IntegerOperand& d,
                         const Options& options = {});
template <Yielding = true>
[[nodiscard]] mpz_class divexact(const mpz_class& n, const IntegerOperand& d,
                                 const Options& options = {}) {
  mpz_class x;
  nttmul::divexact(IntegerResult(x), n, d, options);
  return x;
}

/// A divisor prepared once for many divisions. It keeps its own copy of d; copies of it share that
/// state, and many threads may divide by it at once.
class NTTMUL_API Divisor {
 public:
  explicit Divisor(mpz_srcptr d, const Options& options = {});
  explicit Divisor(const mpz_class& d, const Options& options = {});

  // As the functions above, for a dividend of any size.
  void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Options& options = {}) const;
  template <Yielding = true>
  void tdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n,
               const Options& options = {}) const {
    tdiv_qr(q.get(), r.get(), n.get(), options);
  }
  void tdiv_q(IntegerResult q, const IntegerOperand& n, const Options& options = {}) const;
  void tdiv_r(IntegerResult r, const IntegerOperand& n, const Options& options = {}) const;
  [[nodiscard]] Division tdiv_qr(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class tdiv_q(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class tdiv_r(const mpz_class& n, const Options& options = {}) const;

  void fdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n,
               const Options& options = {}) const;
  void fdiv_q(IntegerResult q, const IntegerOperand& n, const Options& options = {}) const;
  void fdiv_r(IntegerResult r, const IntegerOperand& n, const Options& options = {}) const;
  [[nodiscard]] Division fdiv_qr(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class fdiv_q(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class fdiv_r(const mpz_class& n, const Options& options = {}) const;

  void cdiv_qr(IntegerResult q, IntegerResult r, const IntegerOperand& n,
               const Options& options = {}) const;
  void cdiv_q(IntegerResult q, const IntegerOperand& n, const Options& options = {}) const;
  void cdiv_r(IntegerResult r, const IntegerOperand& n, const Options& options = {}) const;
  [[nodiscard]] Division cdiv_qr(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class cdiv_q(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class cdiv_r(const mpz_class& n, const Options& options = {}) const;

  void mod(IntegerResult r, const IntegerOperand& n, const Options& options = {}) const;
  void divexact(IntegerResult q, const IntegerOperand& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class mod(const mpz_class& n, const Options& options = {}) const;
  [[nodiscard]] mpz_class divexact(const mpz_class& n, const Options& options = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace nttmul

#endif
