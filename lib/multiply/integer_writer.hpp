// The coefficients of a convolution -> the limbs of an integer.
#pragma once

#include "kernel/kernels.hpp"
#include "multiply/context.hpp"

namespace nttmul::detail {

/// Each run is added up on its own. What it carries past its end is added in afterwards.
class IntegerWriter {
 public:
  /// If the shape fills the limbs exactly, what is carried past them wraps around.
  IntegerWriter(Limbs out, const Kernels& kernels, const Shape& shape, const Garner& garner)
      : out_(out),
        kernels_(kernels),
        layout_(layout_for(shape.bits, digits_for(shape.primes))),
        garner_(garner),
        blocks_(shape.blocks()) {}

  /// Leaves out the coefficients whose sum is below 2^(64 low), and the limbs that only they
  /// reach. Nothing then wraps around.
  void skip_below(std::size_t low);

  class Run {
   public:
    void feed(Residues residues);
    void close(Word* slot);

   private:
    friend IntegerWriter;
    void convert(Byte* to, Residues residues);

    Carry carry_;
    const IntegerWriter* writer_ = nullptr;
    std::size_t skipped_ = 0;  // blocks still to leave out
    std::size_t next_ = 0;     // byte of the result
    std::size_t end_ = 0;
  };

  /// A run must start on a limb.
  [[nodiscard]] Run open(Range blocks) const;
  void join(Range blocks, const Word* slot) const;

 private:
  /// Where a block starts in out_, or 0 for one that is left out.
  [[nodiscard]] std::size_t byte_of(std::size_t block) const {
    return (std::max(block, first_block_) - first_block_) * layout_.bits;
  }

  Limbs out_;
  const Kernels& kernels_;
  const Layout& layout_;
  const Garner& garner_;
  std::size_t blocks_;
  std::size_t first_block_ = 0;  // the one at the start of out_
  bool wraps_ = true;
};

/// r += x modulo 2^(64 r.size()) - 1, for x no longer than r.
void add_cyclic(Limbs r, ConstLimbs x);

}  // namespace nttmul::detail
