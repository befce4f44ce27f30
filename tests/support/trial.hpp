// One call of the public interface, with the answer that GMP gives.
#pragma once

#include <cstddef>
#include <cstdint>
#include <nttmul/nttmul.hpp>
#include <span>
#include <string>

#include "support/limbs.hpp"

namespace nttmul::test {

enum class Call { product, integers, square, cyclic, prepared, convolution };
inline constexpr Call last_call = Call::convolution;

class Trial {
 public:
  /// `parameter` is the size of a cyclic product, the other length that b is prepared for, or the
  /// modulus of a convolution. For integers, its low bits choose the signs and the aliasing.
  Trial(Call call, Limbs a, Limbs b, std::uint64_t parameter = 0);

  [[nodiscard]] Call call() const { return call_; }
  [[nodiscard]] const Limbs& expected() const { return expected_; }

  /// Makes the call, with a result of expected().size() limbs. Only Call::integers allocates
  /// outside the library.
  void run(std::span<mp_limb_t> r, const Options& options) const { run_on(r, a_, b_, options); }

  /// The same on copies of the operands.
  void run_on(std::span<mp_limb_t> r, std::span<const mp_limb_t> a, std::span<const mp_limb_t> b,
              const Options& options) const;

  /// Throws std::runtime_error unless the call writes expected() and nothing around it.
  void check(const Options& options = {}) const;

  [[nodiscard]] std::string description() const;

 private:
  Call call_;
  Limbs a_;
  Limbs b_;
  std::uint64_t parameter_;
  Limbs expected_;
};

}  // namespace nttmul::test
