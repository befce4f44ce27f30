// Exact products of huge integers: the C++ interface. Every function is thread safe.
//
// A call that cannot get memory throws std::bad_alloc; any other failure throws nttmul::Error.
// Operands and result are then unchanged, except that a call which a callback ends leaves a
// result of limbs unspecified.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/nttmul.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <gmpxx.h>
#include <nttmul/nttmul.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <nttmul/arguments.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

// The forms that take spans need C++20.
#if __cplusplus > 201703L
#include <span>
#endif

namespace nttmul {

/// The most limbs that two operands may have together. An mpz_t holds at most 2^31 - 1.
inline constexpr std::size_t max_limbs = NTTMUL_MAX_LIMBS;

class NTTMUL_API Error : public std::runtime_error {
 public:
  Error(nttmul_status status, const std::string& message)
      : std::runtime_error(message), status_(status) {}

  [[nodiscard]] nttmul_status status() const noexcept { return status_; }

 private:
  nttmul_status status_;
};

/// Both callbacks run on the calling thread, between pieces of work. What they throw passes on.
struct Options {
  unsigned threads = 0;                    ///< the most to use; 0 is the process-wide setting
  std::size_t memory_limit = 0;            ///< the most bytes of scratch to use; 0 is no limit
  std::function<bool()> cancelled{};       ///< true stops the product
  std::function<void(double)> progress{};  ///< the fraction done, rising to 1
};

/// r = a * b. Any of the three may be the same integer.
NTTMUL_API void fft_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);
NTTMUL_API void fft_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Options& options);
[[nodiscard]] NTTMUL_API mpz_class fft_mul(const mpz_class& a, const mpz_class& b);
[[nodiscard]] NTTMUL_API mpz_class fft_mul(const mpz_class& a, const mpz_class& b,
                                           const Options& options);
template <Yielding = true>
void fft_mul(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b) {
  fft_mul(r.get(), a.get(), b.get());
}
template <Yielding = true>
void fft_mul(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b,
             const Options& options) {
  fft_mul(r.get(), a.get(), b.get(), options);
}

/// The same, under the name that GMP has for it.
inline void mul(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b) {
  fft_mul(r.get(), a.get(), b.get());
}
inline void mul(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b,
                const Options& options) {
  fft_mul(r.get(), a.get(), b.get(), options);
}
template <Yielding = true>
[[nodiscard]] mpz_class mul(const mpz_class& a, const IntegerOperand& b,
                            const Options& options = {}) {
  mpz_class r;
  fft_mul(r.get_mpz_t(), a.get_mpz_t(), b.get(), options);
  return r;
}

#if __cplusplus > 201703L
/// r = a * b, least significant limb first. r has a.size() + b.size() limbs and overlaps neither.
NTTMUL_API void fft_mul(std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
                        std::span<const mp_limb_t> b);
NTTMUL_API void fft_mul(std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
                        std::span<const mp_limb_t> b, const Options& options);
template <Yielding = true>
void mul(std::span<mp_limb_t> r, std::span<const mp_limb_t> a, std::span<const mp_limb_t> b,
         const Options& options = {}) {
  fft_mul(r, a, b, options);
}

/// r = a * b mod 2^(64n) - 1, fully reduced, where n = r.size() >= 1. a and b have any lengths.
NTTMUL_API void cyclic_mul(std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
                           std::span<const mp_limb_t> b, const Options& options = {});
#endif

/// The least size from n up at which cyclic_mul is efficient.
[[nodiscard]] NTTMUL_API std::size_t next_cyclic_size(std::size_t n);

/// An operand transformed once, for products with others of about other_limbs limbs. Any other
/// length works too, more slowly. It keeps its own copy of b; copies of it share that state, and
/// many threads may multiply by it at once.
class NTTMUL_API Prepared {
 public:
  Prepared(mpz_srcptr b, std::size_t other_limbs, const Options& options = {});
  Prepared(const mpz_class& b, std::size_t other_limbs, const Options& options = {});

  /// The limbs of b.
  [[nodiscard]] std::size_t size() const;

  /// r = a * b, as fft_mul.
  void mul(mpz_ptr r, mpz_srcptr a, const Options& options = {}) const;
  [[nodiscard]] mpz_class mul(const mpz_class& a, const Options& options = {}) const;
  template <Yielding = true>
  void mul(IntegerResult r, const IntegerOperand& a, const Options& options = {}) const {
    mul(r.get(), a.get(), options);
  }

#if __cplusplus > 201703L
  Prepared(std::span<const mp_limb_t> b, std::size_t other_limbs, const Options& options = {});

  /// r = a * |b|, where r has a.size() + size() limbs.
  void mul(std::span<mp_limb_t> r, std::span<const mp_limb_t> a, const Options& options = {}) const;
#endif

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// The most bytes that a product of these sizes takes beside its operands and its result.
[[nodiscard]] NTTMUL_API std::size_t scratch_bytes(std::size_t a_limbs, std::size_t b_limbs,
                                                   const Options& options = {});

/// Returns the scratch, tables and threads that are kept between calls to the system.
NTTMUL_API void release_memory() noexcept;

/// The process-wide number of threads: NTTMUL_THREADS or 1, until set. Setting 0 restores that.
NTTMUL_API void set_threads(unsigned count) noexcept;
[[nodiscard]] NTTMUL_API unsigned threads();

/// The back end in use: "avx512ifma", "avx512f", "avx2", "neon" or "portable".
[[nodiscard]] NTTMUL_API std::string_view backend();

[[nodiscard]] NTTMUL_API std::string_view version() noexcept;

}  // namespace nttmul

#endif
