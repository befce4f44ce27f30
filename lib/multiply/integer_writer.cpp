#include "multiply/integer_writer.hpp"

#include <gmp.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace nttmul::detail {
namespace {

alignas(block_bytes) constexpr std::array<Word, block_words> zero_residues{};

/// A run carries out less than a coefficient's sum, which fits the slot.
static_assert(max_primes * prime_bits <= 64 * block_words);

}  // namespace

void add_cyclic(Limbs r, ConstLimbs x) {
  const auto n = static_cast<mp_size_t>(r.size());
  const Word carry = mpn_add(r.data(), r.data(), n, x.data(), static_cast<mp_size_t>(x.size()));
  mpn_add_1(r.data(), r.data(), n, carry);
}

void IntegerWriter::skip_below(std::size_t low) {
  // Eight blocks are `bits` limbs, and what they carry out is less than a block of limbs.
  const std::size_t eights = (std::max(low, block_words) - block_words) / layout_.bits;
  first_block_ = 8 * eights;
  out_ = out_.subspan(eights * layout_.bits);
  wraps_ = false;
}

IntegerWriter::Run IntegerWriter::open(Range blocks) const {
  Run run;
  run.writer_ = this;
  run.skipped_ = std::max(blocks.begin, first_block_) - blocks.begin;
  run.next_ = byte_of(blocks.begin);
  run.end_ = out_.size_bytes();
  if (blocks.end != blocks_) run.end_ = std::min(run.end_, byte_of(blocks.end));
  return run;
}

void IntegerWriter::Run::convert(Byte* to, Residues residues) {
  writer_->kernels_.to_integer(to, residues, writer_->garner_, writer_->layout_, carry_);
}

void IntegerWriter::Run::feed(Residues residues) {
  const std::size_t skipped = std::min(skipped_, residues.blocks);
  skipped_ -= skipped;
  residues = residues.part(skipped, residues.blocks - skipped);
  if (next_ >= end_) return;
  auto* const out = reinterpret_cast<Byte*>(writer_->out_.data());
  const std::size_t step = writer_->layout_.bits;

  // The kernel writes past its last block, so those near the end go through a buffer.
  std::size_t direct = residues.blocks;
  if (next_ + direct * step + block_reach > end_) {
    const std::size_t room = end_ - next_;
    direct = room < block_reach ? 0 : std::min(direct, (room - block_reach) / step + 1);
  }
  if (direct != 0) convert(out + next_, residues.part(0, direct));
  next_ += direct * step;
  if (direct == residues.blocks) return;

  std::array<Byte, 2 * block_reach> buffer;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  const std::size_t rest = std::min(residues.blocks - direct, ceil_div(end_ - next_, step));
  convert(buffer.data(), residues.part(direct, rest));
  std::memcpy(out + next_, buffer.data(), std::min(rest * step, end_ - next_));
  next_ += rest * step;
}

void IntegerWriter::Run::close(Word* slot) {
  const Residues nothing{zero_residues.data(), 0, 1};
  std::array<Byte, block_reach> carried{};
  if (next_ < end_) feed(nothing);  // a product can be a little longer than its coefficients
  if (next_ == end_) convert(carried.data(), nothing);
  std::memcpy(slot, carried.data(), block_bytes);
}

void IntegerWriter::join(Range blocks, const Word* slot) const {
  const std::size_t end = byte_of(blocks.end);
  if (blocks.end == blocks_) {
    if (wraps_ && end == out_.size_bytes()) add_cyclic(out_, {slot, block_words});
  } else if (end < out_.size_bytes()) {
    const Limbs above = out_.subspan(end / sizeof(Word));
    const auto n = static_cast<mp_size_t>(above.size());
    const Word carry =
        mpn_add(above.data(), above.data(), n, slot, std::min<mp_size_t>(n, block_words));
    if (wraps_ && carry != 0) add_cyclic(out_, {&carry, 1});
  }
}

}  // namespace nttmul::detail
