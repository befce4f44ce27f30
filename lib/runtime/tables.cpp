#include "runtime/tables.hpp"

#include <algorithm>

#include "plan/scratch.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {
namespace {

/// root[2^b] has order 2^(b + 2), and is the square of root[2^(b + 1)].
void fill_generators(Roots generators, Word deepest, Word p, const Kernels& kernels) {
  for (int b = RootTable::generator_count - 1; b >= 0; --b) {
    const bool exists = b + 2 <= root_depth(p);
    const Constant generator = kernels.encode(exists ? deepest : 1, p);
    generators.values[b] = generator.value;
    generators.companions[b] = generator.companion;
    if (exists) deepest = mul_mod(deepest, deepest, p);
  }
}

/// x / 2^count modulo the odd p.
Word halve(Word x, int count, Word p) {
  for (; count > 0; --count) x = (x + (x % 2) * p) / 2;
  return x;
}

}  // namespace

void Tables::prepare(const Kernels& kernels, const Shape& shape, std::span<const Word> moduli) {
  if (&kernels != kernels_ || moduli[0] != first_prime()) {
    kernels_ = &kernels;
    fields_ready_ = fields_with_roots_ = 0;
    shape_ = {};
  }
  if (shape == shape_) return;

  const FloatScope scope(kernels.uses_floating_point);
  shape_ = {};
  while (fields_ready_ < shape.primes) add_field(moduli.first(fields_ready_ + 1));
  const std::size_t known = fields_with_roots_ == 0 ? 0 : tables_[0].known_roots;
  if (shape.primes > fields_with_roots_ || roots_stored(shape) > known) {
    fill_roots(std::max(shape.primes, fields_with_roots_), std::max(roots_stored(shape), known));
  }
  set_shape(shape);
}

void Tables::add_field(std::span<const Word> moduli) {
  const Word p = moduli.back();
  const Word radix = pow_mod(2, kernels_->radix_bits, p);
  Field& field = fields_[fields_ready_];
  PrimeTables& tables = tables_[fields_ready_];
  tables.modulus = Modulus(p, kernels_->encode(radix, p));

  const Word root = deepest_root(p);
  tables.forward.generators = {field.generators[0].data(), field.generators[1].data()};
  tables.inverse.generators = {field.generators[2].data(), field.generators[3].data()};
  fill_generators(tables.forward.generators, root, p, *kernels_);
  fill_generators(tables.inverse.generators, inverse_mod(root, p), p, *kernels_);

  // Digit t is (residue - the sum of digit j times the primes before j) / the primes before t.
  Word inverse = 1;
  for (int j = fields_ready_ - 1; j >= 0; --j) {
    inverse = mul_mod(inverse, inverse_mod(moduli[j], p), p);
    field.garner_weights[j] = kernels_->encode(p - inverse, p);
  }
  field.unscale = mul_mod(inverse, radix, p);
  ++fields_ready_;
}

void Tables::fill_roots(int count, std::size_t roots) {
  fields_with_roots_ = 0;
  roots_.grow(table_bytes(count, roots));
  for (int t = 0; t < count; ++t) {
    PrimeTables& tables = tables_[t];
    Word* const first = roots_.words() + 4 * roots * t;
    tables.known_roots = roots;
    tables.forward.known = {first, first + roots};
    tables.inverse.known = {first + 2 * roots, first + 3 * roots};
    kernels_->fill_roots(tables);
  }
  fields_with_roots_ = count;
}

void Tables::set_shape(const Shape& shape) {
  const int digits = digits_for(shape.primes);
  const Layout& layout = layout_for(shape.bits, digits);
  garner_.primes = shape.primes;
  for (int t = 0; t < shape.primes; ++t) {
    Field& field = fields_[t];
    const Word p = tables_[t].modulus.p;
    garner_.moduli[t] = &tables_[t].modulus;
    garner_.weights[t] = field.garner_weights.data();
    garner_.residue_weights[t] = kernels_->encode(halve(field.unscale, shape.levels(), p), p);
    for (int j = 1; j < digits; ++j) {
      const auto weight = static_cast<Word>((DoubleWord{1} << layout.position[j]) % p);
      tables_[t].digit_weights[j] = kernels_->encode(weight, p);
    }
  }
  shape_ = shape;
}

}  // namespace nttmul::detail
