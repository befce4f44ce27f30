// A short operand multiplies by schoolbook. Otherwise the coefficients go through the transform as
// they are, modulo the fewest primes whose product exceeds every sum, and the CRT reduces the sums
// modulo m. Where m is itself a prime with enough roots of unity, it is the only one.
#include "poly/modular.hpp"

#include <algorithm>
#include <array>

#include "multiply/convolution.hpp"
#include "poly/plan.hpp"
#include "poly/residues.hpp"
#include "runtime/lease.hpp"

namespace nttmul::detail {
namespace {

class CoefficientWriter {
 public:
  CoefficientWriter(Limbs out, Word m, const Kernels& kernels, const Garner& garner)
      : out_(out), kernels_(kernels), garner_(garner), modulus_{m} {
    const DoubleWord wide = m == 0 ? DoubleWord{1} << 64 : m;
    DoubleWord radix = 1 % wide;
    for (int t = 0; t < garner.primes; radix = radix * primes[t++] % wide) {
      modulus_.radix[t] = static_cast<Word>(radix);
      modulus_.quotient[t] = Fraction(static_cast<Word>((radix << 52) / wide));
    }
  }

  struct Run {
    const CoefficientWriter* writer = nullptr;
    std::size_t next = 0;

    void feed(Residues residues) {
      writer->write(next, residues);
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

/// r = the coefficients of a * b from X^first on. Sums have 192 bits, so a and b need not be
/// reduced.
void schoolbook_terms(Limbs r, std::size_t first, ConstLimbs a, ConstLimbs b, Word m) {
  for (std::size_t k = first; k < first + r.size(); ++k) {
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
    r[k - first] = static_cast<Word>(sum);
  }
}

/// Takes no scratch: other types than words are converted on the stack, a window at a time.
void multiply_schoolbook(Limbs r, const IntegerArray& a, const IntegerArray& b, Word m) {
  if (a.is_uint64 && b.is_uint64) return schoolbook_terms(r, 0, words_of(a), words_of(b), m);
  constexpr std::size_t window = 256;
  std::array<Word, window + polynomial_schoolbook_length> a_words;  // NOLINT(*-member-init)
  std::array<Word, polynomial_schoolbook_length> b_words{};
  const Limbs y(b_words.data(), b.size);
  reduce_into(y, b, 0, m);
  for (std::size_t first = 0; first < r.size(); first += window) {
    const std::size_t end = std::min(first + window, r.size());
    const std::size_t start = first - std::min(first, b.size - 1);
    const Limbs x(a_words.data(), std::min(end, a.size) - start);
    reduce_into(x, a, start, m);
    schoolbook_terms(r.subspan(first, end - first), first - start, x, y, m);
  }
}

/// x itself, if there is no room for a copy.
ConstLimbs reduced(Limbs copy, const IntegerArray& x, Word m) {
  if (copy.empty()) return words_of(x);
  reduce_into(copy, x, 0, m);
  return copy;
}

}  // namespace

void multiply_polynomials(Limbs r, IntegerArray a, IntegerArray b, Word m, const Context& context) {
  if (a.size < b.size) std::swap(a, b);
  const bool watched = has_callbacks(context.options) && a.size > slice_limbs;
  if (b.size <= polynomial_schoolbook_length && !watched && !context.force_transform) {
    return multiply_schoolbook(r, a, b, m);
  }
  const Lease workspace(context.options);
  Tables& tables = workspace->tables();
  const auto [shape, digits, own_prime] = plan_polynomial(a.size, b.size, m, tables.first_prime());
  const bool square = a == b;
  const std::size_t transform_words = residue_words(shape) + (square ? 0 : shape.words());
  const std::size_t a_copy = is_reduced(a, m) ? 0 : a.size;
  const std::size_t b_copy = square || is_reduced(b, m) ? 0 : b.size;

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
  const ConstLimbs first = reduced({scratch + transform_words, a_copy}, a, m);
  const Operand x(first, layout);
  const Operand y(square ? first : reduced({scratch + transform_words + a_copy, b_copy}, b, m),
                  layout);
  CoefficientWriter writer(r, m, kernels, tables.garner());
  Convolution(kernels, shape, tables, executor, plan.buffers(scratch))
      .multiply(writer, scratch, x,
                square ? Multiplier::itself() : Multiplier::of(y, scratch + residue_words(shape)));
}

}  // namespace nttmul::detail
