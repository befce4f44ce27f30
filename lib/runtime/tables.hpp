// The roots and CRT constants of some primes, in one back end's form, grown on demand.
#pragma once

#include <array>
#include <span>

#include "kernel/kernels.hpp"
#include "runtime/mapping.hpp"

namespace nttmul::detail {

class Tables {
 public:
  /// Makes ready for a shape over the first shape.primes of `moduli`.
  void prepare(const Kernels& kernels, const Shape& shape, std::span<const Word> moduli = primes);

  /// For the shape last prepared.
  [[nodiscard]] std::span<const PrimeTables> fields() const {
    return std::span(tables_).first(shape_.primes);
  }
  [[nodiscard]] const PrimeTables& prime(int t) const { return tables_[t]; }
  [[nodiscard]] const Garner& garner() const { return garner_; }

  /// The first modulus, or 0 before any.
  [[nodiscard]] Word first_prime() const { return tables_[0].modulus.p; }
  [[nodiscard]] std::size_t bytes() const { return roots_.bytes(); }

 private:
  struct Field {
    std::array<std::array<Word, RootTable::generator_count>, 4> generators{};
    std::array<Constant, max_primes> garner_weights{};
    Word unscale = 0;  ///< 2^radix_bits over the product of the primes before this one
  };

  void add_field(std::span<const Word> moduli);
  void fill_roots(int count, std::size_t roots);
  void set_shape(const Shape& shape);

  const Kernels* kernels_ = nullptr;
  std::array<PrimeTables, max_primes> tables_{};
  std::array<Field, max_primes> fields_{};
  int fields_ready_ = 0;
  Mapping roots_;
  int fields_with_roots_ = 0;
  Shape shape_;
  Garner garner_;
};

}  // namespace nttmul::detail
