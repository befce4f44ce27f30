// Another library's product, loaded from a shared object.
#pragma once

#include <gmp.h>

#include <cstddef>
#include <cstdint>
#include <string>

namespace nttmul::bench {

/// The signature of mpn_mul. It is called with an >= bn >= 1.
using Multiply = mp_limb_t(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);

/// Writes an + bn - 1 coefficients. It is called with an >= bn >= 1 and reduced operands.
using Convolve = void(std::uint64_t* r, const std::uint64_t* a, std::size_t an,
                      const std::uint64_t* b, std::size_t bn, std::uint64_t modulus);

class Peer {
 public:
  /// Loads NAME=FILE:SYMBOL or NAME=FILE:SYMBOL:MIN-MAX. Throws std::invalid_argument.
  explicit Peer(const std::string& description);

  [[nodiscard]] const std::string& description() const { return description_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Whether both lengths lie in MIN-MAX. Needs an >= bn.
  [[nodiscard]] bool takes(std::size_t an, std::size_t bn) const {
    return bn >= min_length_ && an <= max_length_;
  }

  template <class Signature>
  [[nodiscard]] Signature* function() const {
    return reinterpret_cast<Signature*>(symbol_);
  }

 private:
  std::string description_;
  std::string name_;
  void* symbol_ = nullptr;
  std::size_t min_length_ = 1;
  std::size_t max_length_ = SIZE_MAX;
};

}  // namespace nttmul::bench
