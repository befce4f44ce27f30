// A scaled remainder tree, after Bouvier and Zimmermann, "Division-free binary-to-decimal
// conversion". Exact divisions cut the number into a few pieces below a power P of the base, and
// each becomes the fraction piece / P. The high half of a fraction's digits is its top limbs, and
// the low half is its fractional part after a product by the root of P: the middle of one cyclic
// product. The tree is walked a level at a time, so each power is transformed once.
//
// Fractions are kept modulo 1, to one limb more than their node's power has. In units of 1/B of a
// node's last digit, a piece errs by less than 3, each level adds less than 2, and each chunk of a
// leaf less than 1: far below 2^32 in all. So the digits of a leaf are right, or off by one where
// those that follow begin with a long run of the lowest or the highest digit. The next leaf settles
// that exactly.
#include "arithmetic/to_digits.hpp"

#include "arithmetic/division.hpp"
#include "arithmetic/powers.hpp"

namespace nttmul::detail {
namespace {

constexpr Word max_error = Word{1} << 32;

std::size_t fraction_limbs(const Power& power) { return power.size() + 1; }

/// Each node has a slot of leaf + 1 limbs for each of its leaves, with its fraction at the top.
/// In the end a leaf's slot holds its chunks, most significant first, and then the first limb of
/// the fraction that they leave.
class FractionTree {
 public:
  static Needs needs(const ChunkTree& tree) {
    const std::size_t piece = tree.span(tree.levels) + 1;
    const std::size_t pieces = tree.nodes(tree.levels);
    const std::size_t whole = pieces * piece;
    const Needs division = Barrett::needs(whole, piece, piece).around({.limbs = 2 * piece});
    Needs cutting = Needs{2 * whole + 2 * piece + 2}.around(reciprocal_needs(piece).then(division));
    cutting.work = piece * (5 + 2 * pieces + 2 * pieces * (pieces - 1));
    const Needs levels{0, 0, (node_needs(tree, tree.levels).work * pieces * tree.levels) + whole};
    return Needs{pieces * slot_limbs(tree, tree.levels)}.around(
        Powers::needs(tree, tree.levels + 1).around(cutting.then(levels)));
  }

  FractionTree(ConstLimbs a, const ChunkTree& tree, Word chunk_base, Computation& computation)
      : tree_(tree),
        chunk_base_(chunk_base),
        computation_(computation),
        frame_(computation),
        slots_(frame_.take(tree.nodes(tree.levels) * slot_limbs(tree, tree.levels))) {
    const Powers powers(chunk_base, tree, tree.levels + 1, computation);
    cut(a, powers[tree.levels]);
    for (int level = tree.levels; level > 0; --level)
      split(level, powers[level], powers[level - 1]);
    computation.share(tree.nodes(0), task_limbs / tree.leaf, tree.chunks, [&](Range some) {
      for (std::size_t i = some.begin; i < some.end; ++i) expand(slot(0, i), powers[0]);
    });
    for (std::size_t i = 0; i < tree.nodes(0); ++i) settle(i);
  }

  /// Most significant first.
  [[nodiscard]] Limbs chunks(std::size_t leaf) const { return slot(0, leaf).first(tree_.leaf); }

 private:
  static std::size_t slot_limbs(const ChunkTree& tree, int level) {
    return (tree.leaf + 1) << level;
  }
  static Needs node_needs(const ChunkTree& tree, int level) {
    const std::size_t product = tree.span(level) * 3 / 2 + 1;
    return {product, product, tree.span(level) * 6 / 5};
  }

  [[nodiscard]] Limbs slot(int level, std::size_t i) const {
    return slots_.subspan(i * slot_limbs(tree_, level), slot_limbs(tree_, level));
  }

  /// One reciprocal serves the divisions and the fractions.
  void cut(ConstLimbs rest, const Power& power) {
    const std::size_t limbs = fraction_limbs(power);
    const std::size_t pieces = tree_.nodes(tree_.levels);
    Computation::Frame frame(computation_);
    const Limbs inverse = frame.take(reciprocal_limbs(limbs));
    reciprocal(inverse, power.limbs, computation_);
    const Barrett divisor(power.limbs, inverse, Keep::scratch,
                          pieces > 2 ? Keep::scratch : Keep::nowhere, computation_);
    const std::size_t longest = std::max(rest.size(), power.size()) - power.size() + 1;
    Limbs next = frame.take(longest);
    Limbs spare = frame.take(pieces > 2 ? longest : 0);
    for (std::size_t i = 0; i < pieces; ++i, std::swap(next, spare)) {
      const Limbs fraction = slot(tree_.levels, i).last(limbs);
      const Limbs piece = fraction.first(power.size());
      if (i + 1 == pieces || rest.size() < power.size()) {
        assign(piece, std::exchange(rest, {}));
      } else {
        const Limbs quotient = next.first(rest.size() - power.size() + 1);
        move_limbs(piece, rest.first(power.zeros));
        divisor.divide(quotient, piece.subspan(power.zeros), rest.subspan(power.zeros),
                       computation_);
        rest = trimmed(quotient);
      }
      Computation::Frame inner(computation_);
      const Limbs room = inner.take(piece.size() + inverse.size());
      computation_.copy(fraction, divisor.inverse().multiply(
                                      room, piece, Part::limbs(limbs, 2 * limbs), computation_));
    }
  }

  void split(int level, const Power& power, const Power& root) {
    // The limbs above these would go into the integer part.
    const std::size_t limbs = fraction_limbs(power) - root.zeros;
    const Part part = Part::limbs(limbs - fraction_limbs(root), limbs);
    const Factor factor(root.limbs, limbs, part, Keep::scratch, computation_);
    computation_.for_each(
        tree_.nodes(level), node_needs(tree_, level), [&](std::size_t i, Computation& own) {
          Computation::Frame frame(own);
          const ConstLimbs fraction = slot(level, i).last(fraction_limbs(power));
          const ConstLimbs low = factor.multiply(frame.take(limbs + root.limbs.size()),
                                                 fraction.first(limbs), part, own);
          own.copy(slot(level - 1, 2 * i).last(low.size()), low);
        });
  }

  /// Each chunk takes the place of the fraction's lowest limb, which no longer matters.
  void expand(Limbs leaf, const Power& power) const {
    const std::size_t first = leaf.size() - fraction_limbs(power);
    for (std::size_t i = 0; i < tree_.leaf; ++i) {
      const Limbs fraction = leaf.subspan(std::max(i, first));
      leaf[i] = mpn_mul_1(fraction.data(), fraction.data(), std::ssize(fraction), chunk_base_);
    }
  }

  /// What a leaf leaves over should be the fraction of the leaf below it, which is settled, or zero
  /// at the end of a piece. If one is near 0 and the other near 1, the digits are off by one.
  void settle(std::size_t leaf) {
    const Word left_over = slot(0, leaf).back();
    if (left_over + max_error >= 2 * max_error) return;
    const bool last = leaf % (std::size_t{1} << tree_.levels) == 0;
    const bool too_small = left_over >= max_error;
    if (too_small == (!last && chunks(leaf - 1)[0] >= chunk_base_ / 2)) return;
    const Word from = too_small ? chunk_base_ - 1 : 0;
    const Limbs digits = chunks(leaf);
    auto chunk = digits.rbegin();
    for (; chunk != digits.rend() && *chunk == from; ++chunk) *chunk = chunk_base_ - 1 - from;
    if (chunk != digits.rend()) *chunk = too_small ? *chunk + 1 : *chunk - 1;
  }

  ChunkTree tree_;
  Word chunk_base_;
  Computation& computation_;
  Computation::Frame frame_;
  Limbs slots_;
};

void write_chunks(DigitRoom& room, const FractionTree& fractions, const ChunkTree& tree,
                  const Radix& radix, Computation& computation) {
  const auto nonzero = [](Word chunk) { return chunk != 0; };
  std::size_t top = tree.nodes(0) - 1;
  while (std::ranges::none_of(fractions.chunks(top), nonzero)) --top;
  const ConstLimbs chunks = fractions.chunks(top);
  const ConstLimbs first(std::ranges::find_if(chunks, nonzero), chunks.end());
  std::array<char, 64> buffer{};
  const std::string_view head = radix.write_leading(buffer, first[0]);

  const std::size_t leaf_digits = tree.leaf * radix.chunk_digits();
  const std::size_t top_digits = head.size() + (first.size() - 1) * radix.chunk_digits();
  char* const out = room.place(top_digits + top * leaf_digits);
  computation.finish();
  computation.share(top, task_limbs / tree.leaf, tree.chunks, [&](Range some) {
    for (std::size_t i = some.begin; i < some.end; ++i) {
      radix.write(out + top_digits + i * leaf_digits, fractions.chunks(top - 1 - i));
    }
  });
  radix.write(std::ranges::copy(head, out).out, first.subspan(1));
}

/// Some digits, counted back from `end`, in a base that is a power of two.
void write_bits(char* end, Range digits, ConstLimbs a, const Radix& shared) {
  const Radix radix = shared;  // which the characters cannot overlap
  const int bits = radix.bits();
  for (std::size_t first = digits.begin; first < digits.end; first += radix.chunk_digits()) {
    const std::size_t limb = first * bits / 64;
    const DoubleWord pair = DoubleWord{limb + 1 < a.size() ? a[limb + 1] : 0} << 64 | a[limb];
    auto word = static_cast<Word>(pair >> first * bits % 64);
    const char* const stop = end - std::min(first + radix.chunk_digits(), digits.end);
    for (char* out = end - first; out != stop; word >>= bits) {
      *--out = radix.digit(word & low_bits(bits));
    }
  }
}

void write_all_bits(DigitRoom& room, ConstLimbs a, const Radix& radix, const Context& context) {
  const std::size_t digits = ceil_div(bit_length(a), radix.bits());
  Computation computation(context, {});
  char* const end = room.place(digits) + digits;
  computation.finish();
  computation.share(digits, radix.chunk_digits() * task_limbs, a.size(),
                    [&](Range some) { write_bits(end, some, a, radix); });
}

}  // namespace

void DigitRoom::throw_too_short(std::size_t digits, const char* qualifier) const {
  throw Error(NTTMUL_ERROR_BUFFER,
              "the buffer of " + std::to_string(size) + " bytes is too short: the text needs " +
                  qualifier + std::to_string(sign + digits + 1) + ", with its null character");
}

void to_few_digits(DigitRoom& room, ConstLimbs a, const Radix& radix) {
  if (radix.bits() != 0) {
    const std::size_t digits = ceil_div(bit_length(a), radix.bits());
    return write_bits(room.place(digits) + digits, {0, digits}, a, radix);
  }
  // A chunk has over 58 bits. NOLINTBEGIN(*-member-init)
  std::array<Word, short_write_limbs> quotient;
  std::array<Word, short_write_limbs * 64 / 58 + 1> chunks;
  std::array<char, 64> buffer;  // NOLINTEND(*-member-init)
  Word* first = chunks.end();
  for (; a.size() > 1; a = trimmed(Limbs(quotient).first(a.size()))) {
    *--first = mpn_divrem_1(quotient.data(), 0, a.data(), std::ssize(a), radix.chunk_base());
  }
  Word top = a[0];
  if (top >= radix.chunk_base()) {
    *--first = top % radix.chunk_base();
    top /= radix.chunk_base();
  }
  const std::string_view head = radix.write_leading(buffer, top);
  const ConstLimbs rest(first, chunks.end());
  radix.write(
      std::ranges::copy(head, room.place(head.size() + rest.size() * radix.chunk_digits())).out,
      rest);
}

void to_digits(DigitRoom& room, ConstLimbs a, const Radix& radix, const Context& context) {
  if (radix.bits() != 0) return write_all_bits(room, a, radix, context);
  const std::size_t digits = mpn_sizeinbase(a.data(), std::ssize(a), radix.base());
  // That may be one too many.
  if (room.sign + digits > room.size) room.throw_too_short(digits - 1, "at least ");
  const std::size_t chunks = ceil_div(digits, radix.chunk_digits());
  ChunkTree tree = ChunkTree::of(chunks, 3, context.force_transform ? 3 : to_digits_leaf);
  tree.leaf = std::max<std::size_t>(tree.leaf, 2);  // so that a power has two limbs
  Computation computation(context, FractionTree::needs(tree));
  const FractionTree fractions(a, tree, radix.chunk_base(), computation);
  write_chunks(room, fractions, tree, radix, computation);
}

}  // namespace nttmul::detail
