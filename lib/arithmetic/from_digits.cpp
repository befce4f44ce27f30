// The chunks are joined in place, a level of the tree at a time: a node is
// its high half times a power of the base, plus its low half. So each power is transformed once.
// In a base that is a power of two, the chunks are only packed.
#include "arithmetic/from_digits.hpp"

#include "arithmetic/factor.hpp"
#include "arithmetic/powers.hpp"

namespace nttmul::detail {
namespace {

bool read_spaced(Limbs chunks, std::string_view text, const Radix& radix,
                 Computation& computation) {
  std::array<char, 64> digits{};
  auto next = text.rbegin();
  for (Word& chunk : chunks) {
    std::size_t first = digits.size();
    for (; next != text.rend() && digits.size() - first < radix.chunk_digits(); ++next) {
      if (!is_space(*next)) digits[--first] = *next;
    }
    if (!radix.read({&chunk, 1}, {digits.data() + first, digits.size() - first})) return false;
    computation.advance(1);
  }
  return true;
}

bool read_chunks(Limbs chunks, std::string_view text, const Radix& radix,
                 Computation& computation) {
  std::atomic<bool> plain = true;
  computation.share(chunks.size(), task_limbs, chunks.size(), [&](Range some) {
    const std::string_view start = text.substr(0, text.size() - some.begin * radix.chunk_digits());
    if (plain && !radix.read(chunks.subspan(some.begin, some.size()), start)) plain = false;
  });
  return plain || (radix.is_text() && read_spaced(chunks, text, radix, computation));
}

/// Chunks of `bits` bits, fewer than 64 -> limbs, in place.
void pack(Limbs r, std::size_t bits) {
  DoubleWord pending = 0;
  std::size_t pending_bits = 0;
  std::size_t size = 0;
  for (const Word chunk : r) {
    pending |= DoubleWord{chunk} << pending_bits;
    pending_bits += bits;
    if (pending_bits < 64) continue;
    r[size++] = static_cast<Word>(pending);
    pending >>= 64;
    pending_bits -= 64;
  }
  const auto last = static_cast<Word>(pending);
  if (size < r.size()) assign(r.subspan(size), {&last, 1});
}

/// Horner's rule. The value so far lies above the next chunk, and moves down over it.
void join_leaf(Limbs leaf, Word chunk_base) {
  Word* const end = leaf.data() + leaf.size();
#pragma GCC unroll 32
  for (std::size_t size = 1; size < inline_leaf_limbs; ++size) {
    if (size == leaf.size()) return;
    Word* const next = end - size - 1;
    end[-1] = multiply_add(next, {next + 1, size}, chunk_base, *next);
  }
  for (std::size_t size = inline_leaf_limbs; size < leaf.size(); ++size) {
    const Limbs value = leaf.last(size + 1);
    const Word chunk = value[0];
    end[-1] = mpn_mul_1(value.data(), &value[1], static_cast<mp_size_t>(size), chunk_base);
    add(value, chunk);
  }
}

/// The node's limbs from `half` up hold its high half.
void join_node(Limbs node, std::size_t half, std::size_t zeros, const Factor& power,
               Computation& computation) {
  const ConstLimbs high = trimmed(node.subspan(half));
  if (high.empty()) return;
  Computation::Frame frame(computation);
  const Limbs product = power.multiply(frame.take(high.size() + power.limbs().size()), high,
                                       Part::whole(), computation);
  const Limbs sum = node.subspan(zeros);
  const ConstLimbs low = sum.first(power.limbs().size());
  const Word carry = mpn_add_n(sum.data(), product.data(), low.data(), std::ssize(low));
  const Limbs above = sum.subspan(low.size());
  computation.copy(above, product.subspan(low.size()));
  std::ranges::fill(above.subspan(high.size()), 0);
  add(above, carry);
}

Needs node_needs(const ChunkTree& tree, int level) {
  return {tree.span(level), tree.span(level), tree.span(level) * 7 / 8};
}

void join(Limbs r, const ChunkTree& tree, Word chunk_base, Computation& computation) {
  const auto node = [&](int level, std::size_t i) {
    const Limbs rest = r.subspan(i * tree.span(level));
    return rest.first(std::min(rest.size(), tree.span(level)));
  };
  computation.share(tree.nodes(0), task_limbs / tree.leaf, r.size(), [&](Range some) {
    for (std::size_t i = some.begin; i < some.end; ++i) join_leaf(node(0, i), chunk_base);
  });
  const Powers powers(chunk_base, tree, tree.levels, computation);
  for (int level = 1; level <= tree.levels; ++level) {
    const Power& power = powers[level - 1];
    const std::size_t pairs = tree.nodes(level - 1) / 2;
    const Factor factor(power.limbs, power.size(), Part::whole(),
                        pairs > 1 ? Keep::scratch : Keep::nowhere, computation);
    computation.for_each(pairs, node_needs(tree, level), [&](std::size_t i, Computation& own) {
      join_node(node(level, i), tree.span(level - 1), power.zeros, factor, own);
    });
  }
}

Needs needs_of(const ChunkTree& tree) {
  Needs top = node_needs(tree, tree.levels);
  top.work = top.work * tree.levels + tree.chunks;
  return Powers::needs(tree, tree.levels).around(top);
}

}  // namespace

bool from_few_digits(Limbs r, std::string_view text, const Radix& radix) {
  if (!radix.read(r, text)) return false;
  if (radix.bits() != 0) {
    pack(r, radix.chunk_digits() * radix.bits());
  } else if (r.size() > 1) {
    join_leaf(r, radix.chunk_base());
  }
  return true;
}

std::optional<std::size_t> from_digits(Word* r, std::string_view text, const Radix& radix,
                                       const Context& context) {
  const std::size_t count = limbs_for_digits(text.size(), radix);
  const bool packs = radix.bits() != 0 || count == 0;
  const std::size_t leaf = context.force_transform ? 3 : from_digits_leaf;
  const ChunkTree tree = packs ? ChunkTree{} : ChunkTree::of(count, 1, leaf);
  Computation computation(context, Needs{count, 0, count}.around(packs ? Needs{} : needs_of(tree)));
  Computation::Frame frame(computation);
  const Limbs chunks = frame.take(count);
  if (!read_chunks(chunks, text, radix, computation)) return std::nullopt;
  if (packs) {
    pack(chunks, radix.chunk_digits() * radix.bits());
  } else {
    join(chunks, tree, radix.chunk_base(), computation);
  }
  const ConstLimbs value = trimmed(chunks);
  computation.copy({r, value.size()}, value);
  computation.finish();
  return value.size();
}

}  // namespace nttmul::detail
