// Where a staged product keeps its operands, its residues and its result. plan/staged.hpp says how
// they are cut, and how the parts lie in the driver's buffers.
#pragma once

#include <cstddef>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// The three, and the one pass of a product that needs no store.
enum class Stage { forward, rows, inverse, whole };

/// A call may only begin its transfer. One that fills a buffer waits for any that empties it. The
/// operands are numbered 0 and 1, and the residues of the product replace those of operand 0.
class Store {
 public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  virtual ~Store() = default;

  /// The limbs of a step's slab, as far as the operand goes.
  virtual void read_operand(std::size_t operand, std::size_t step, Word* limbs) = 0;
  virtual void write_slab(std::size_t operand, std::size_t step, Word* tiles) = 0;

  /// A stripe of each operand, one after the other. Resident stripes need neither call.
  virtual void read_stripes(std::size_t stripe, Word* tiles) = 0;
  virtual void write_stripe(std::size_t stripe, Word* tiles) = 0;

  virtual void read_slab(std::size_t step, Word* tiles) = 0;
  virtual void write_product(std::size_t step, Word* limbs) = 0;

  /// Adds what each row carries out of this rank's columns, and waits for that.
  virtual void add_carries(Limbs carries, Limbs spare) = 0;

  /// Returns when every transfer has ended, or throws what one of them met.
  virtual void wait() = 0;

  /// Comes before each step, with the part of the whole product that is done. It throws to cancel.
  virtual void advance(Stage stage, std::size_t done, std::size_t total) = 0;
};

}  // namespace nttmul::detail
