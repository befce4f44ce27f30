#include "multiply/polynomial.hpp"

#include <algorithm>
#include <array>

#include "multiply/convolution.hpp"
#include "plan/polynomial.hpp"
#include "runtime/lease.hpp"

namespace nttmul::detail {
namespace {

class CoefficientSink {
 public:
  CoefficientSink(Limbs out, Word m, const Kernels& kernels, const Garner& garner)
      : out_(out), kernels_(kernels), garner_(garner), modulus_{m} {
    const DoubleWord wide = m == 0 ? DoubleWord{1} << 64 : m;
    DoubleWord radix = 1 % wide;
    for (int t = 0; t < garner.primes; radix = radix * primes[t++] % wide) {
      modulus_.radix[t] = static_cast<Word>(radix);
      modulus_.quotient[t] = Fraction(static_cast<Word>((radix << 52) / wide));
    }
  }

  struct Run {
    const CoefficientSink* sink = nullptr;
    std::size_t next = 0;

    void feed(Residues residues) {
      sink->write(next, residues);
      next += residues.blocks * block_words;
    }
    void close(Word* /*slot*/) {}
  };

  [[nodiscard]] Run open(Range blocks) const { return {this, blocks.begin * block_words}; }
  void join(Range /*blocks*/, const Word* /*slot*/) const {}

 private:
  void write(std::size_t first, Residues residues) const {
    if (first >= out_.size()) return;
    const Limbs out = out_.subspan(first);
    const std::size_t whole = std::min(residues.blocks, out.size() / block_words);
    kernels_.to_coefficients(out.data(), residues.part(0, whole), garner_, modulus_);
    if (whole == residues.blocks) return;

    std::array<Word, block_words> last{};
    const std::size_t done = whole * block_words;
    kernels_.to_coefficients(last.data(), residues.part(whole, 1), garner_, modulus_);
    std::copy_n(last.begin(), out.size() - done, out.data() + done);
  }

  Limbs out_;
  const Kernels& kernels_;
  const Garner& garner_;
  CoefficientModulus modulus_;
};

/// Sums in 192 bits, so the operands need not be reduced.
void multiply_schoolbook(Limbs r, ConstLimbs a, ConstLimbs b, Word m) {
  for (std::size_t k = 0; k < r.size(); ++k) {
    DoubleWord sum = 0;
    Word overflow = 0;
    const std::size_t last = std::min(k, b.size() - 1);
    for (std::size_t j = k < a.size() ? 0 : k - a.size() + 1; j <= last; ++j) {
      overflow += static_cast<Word>(__builtin_add_overflow(sum, DoubleWord{a[k - j]} * b[j], &sum));
    }
    if (m != 0) {
      const DoubleWord high = (DoubleWord{overflow} << 64 | sum >> 64) % m;
      sum = (high << 64 | static_cast<Word>(sum)) % m;
    }
    r[k] = static_cast<Word>(sum);
  }
}

/// The words of scratch that a reduced copy needs: none, if x is reduced.
std::size_t copy_words(ConstLimbs x, Word m) {
  if (m == 0) return 0;
  // The top bit of (m - 1 - c) | c is clear just when c < m, for m up to 2^63.
  Word bits = 0;
  for (const Word c : x) bits |= (m - 1 - c) | c;
  const bool reduced = m >> 63 == 0 ? bits >> 63 == 0 : std::ranges::max(x) < m;
  return reduced ? 0 : x.size();
}

ConstLimbs reduce_into(Limbs copy, ConstLimbs x, Word m) {
  if (copy.empty()) return x;
  std::ranges::transform(x, copy.begin(), [m](Word c) { return c % m; });
  return copy;
}

}  // namespace

void multiply_polynomials(Limbs r, ConstLimbs a, ConstLimbs b, Word m, const Context& context) {
  if (a.size() < b.size()) std::swap(a, b);
  const bool watched = has_callbacks(context.options) && a.size() > slice_limbs;
  if (b.size() <= polynomial_schoolbook_length && !watched && !context.force_transform) {
    return multiply_schoolbook(r, a, b, m);
  }
  const Lease workspace(context.options);
  Tables& tables = workspace->tables();
  const auto [shape, digits, own_prime] =
      plan_polynomial(a.size(), b.size(), m, tables.first_prime());
  const bool square = same(a, b);
  const std::size_t transform_words = residue_words(shape) + (square ? 0 : shape.words());
  const std::size_t a_copy = copy_words(a, m);
  const std::size_t b_copy = square ? 0 : copy_words(b, m);

  Plan plan{.method = Method::whole,
            .shape = shape,
            .threads = useful_threads(context.threads(), r.size())};
  account(plan, transform_words + a_copy + b_copy, context.memory_limit());
  context.require(plan.total_bytes);
  Word* const scratch = workspace->scratch(plan.scratch_bytes);
  const Kernels& kernels = context.kernels();
  tables.prepare(kernels, shape, own_prime ? std::span<const Word>(&m, 1) : primes);
  Executor executor = workspace->executor(kernels, plan.threads, context.options);
  executor.expect(Convolution::multiply_ticks(shape));

  const Layout& layout = layout_for(shape.bits, digits);
  const Operand x(reduce_into({scratch + transform_words, a_copy}, a, m), layout);
  const Operand y(reduce_into({scratch + transform_words + a_copy, b_copy}, b, m), layout);
  CoefficientSink sink(r, m, kernels, tables.garner());
  Convolution(kernels, shape, tables, executor, plan.buffers(scratch))
      .multiply(sink, scratch, x,
                square ? Multiplier::itself() : Multiplier::of(y, scratch + residue_words(shape)));
}

}  // namespace nttmul::detail
