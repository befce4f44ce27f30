// Carries out a plan from plan/plan.cpp. Below the crossover that is one call of GMP or of the
// schoolbook, or else tiles of them, which bound the stack and the memory and let callbacks run.
// Above it the product is whole, in one transform; or streamed, where b is transformed once and a
// goes by it in pieces, so that the scratch follows the shorter operand.
#include "multiply/product.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include "multiply/integer_writer.hpp"
#include "multiply/pieces.hpp"
#include "plan/partial.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail {
namespace {

/// One planned product. Its constructor gets all the memory, so a failure changes nothing.
class Product {
 public:
  Product(const Plan& plan, const Context& context)
      : plan_(plan),
        context_(context),
        workspace_(context.workspace != nullptr ? context.workspace
                                                : &*lease_.emplace(context.options)),
        scratch_(workspace_->scratch(plan.scratch_bytes)),
        executor_(workspace_->executor(context.kernels(), plan.threads, context.options)) {
    if (plan.method != Method::tiled) workspace_->tables().prepare(context.kernels(), plan.shape);
    probe_heap(plan.tile_heap_bytes());
  }

  void whole(Limbs r, ConstLimbs a, ConstLimbs b) {
    executor_.expect(Convolution::multiply_ticks(plan_.shape));
    if (same(a, b)) return convolve(r, a, Multiplier::itself(), scratch_, executor_);
    convolve(r, a, Multiplier::of(operand(b), spare(r)), scratch_, executor_);
  }

  void sum(Limbs r, std::span<const Factors> terms) {
    executor_.expect(Convolution::multiply_ticks(plan_.shape, terms.size()));
    const auto& [a, b] = terms.front();
    const Operand factor = operand(b);
    Word* const sums =
        scratch_ + residue_words(plan_.shape) + (plan_.b_in_result ? 0 : plan_.shape.words());
    const RowMode mode = same(a, b) ? RowMode::square : RowMode::multiply;
    convolve(r, a, {mode, &factor, spare(r), terms.subspan(1), sums}, scratch_, executor_);
  }

  void matrices(std::span<const Limbs> results, std::span<const ConstLimbs> factors,
                std::size_t rows) {
    const Shape& shape = plan_.shape;
    executor_.expect(Convolution::matrix_ticks(shape, results.size()));
    alignas(Operand) std::byte room[max_matrix_operands * sizeof(Operand)];
    auto* const operands = reinterpret_cast<Operand*>(room);
    for (std::size_t i = 0; i < factors.size(); ++i)
      new (operands + i) Operand(operand(factors[i]));
    Convolution engine = convolution(executor_, 0);
    engine.multiply_matrices(scratch_, {operands, factors.size()}, rows,
                             scratch_ + results.size() * residue_words(shape));
    for (std::size_t i = 0; i < results.size(); ++i) {
      IntegerWriter writer(results[i], context_.kernels(), shape, workspace_->tables().garner());
      engine.emit(writer, scratch_ + i * residue_words(shape));
    }
  }

  void prepare(Word* transforms, ConstLimbs b) {
    executor_.expect(Convolution::prepare_ticks(plan_.shape));
    convolution(executor_, 0).prepare(transforms, operand(b));
  }

  void tiled(Limbs r, ConstLimbs a, ConstLimbs b) {
    executor_.expect(pieces(a) * ceil_div(b.size(), plan_.b_piece));
    PieceSweep sweep(plan_, scratch_, executor_, 1);
    for_each_piece(r, a, b, [&](Limbs part, ConstLimbs y, bool accumulate) {
      sweep.run(part, a, accumulate, [&](Limbs product, ConstLimbs x, unsigned /*worker*/) {
        const auto [longer, shorter] = x.size() < y.size() ? std::pair(y, x) : std::pair(x, y);
        multiply_basecase(product.data(), longer.data(), longer.size(), shorter.data(),
                          shorter.size(), context_.backend);
      });
    });
  }

  void streamed(Limbs r, ConstLimbs a, ConstLimbs b) {
    const Shape& shape = plan_.shape;
    executor_.expect(
        ceil_div(b.size(), plan_.b_piece) *
        (Convolution::prepare_ticks(shape) + pieces(a) * Convolution::multiply_ticks(shape)));
    for_each_piece(r, a, b, [&](Limbs part, ConstLimbs y, bool accumulate) {
      convolution(executor_, 0).prepare(scratch_, operand(y));
      stream(part, a, accumulate, scratch_, scratch_ + residue_words(shape));
    });
  }

  void transformed(Limbs r, ConstLimbs a, Word* transforms) {
    executor_.expect(pieces(a) * Convolution::multiply_ticks(plan_.shape));
    if (plan_.method == Method::whole) {
      convolve(r, a, Multiplier::prepared(transforms), scratch_, executor_);
    } else {
      stream(r, a, false, transforms, scratch_);
    }
  }

 private:
  [[nodiscard]] std::size_t pieces(ConstLimbs a) const { return ceil_div(a.size(), plan_.a_piece); }

  /// Where the transform of b lies.
  [[nodiscard]] Word* spare(Limbs r) const {
    if (!plan_.b_in_result) return scratch_ + residue_words(plan_.shape);
    void* first = r.data();
    std::size_t space = r.size_bytes();
    return static_cast<Word*>(std::align(block_bytes, plan_.shape.bytes(), first, space));
  }

  [[nodiscard]] Operand operand(ConstLimbs limbs) const {
    return Operand(limbs, layout_for(plan_.shape.bits, digits_for(plan_.shape.primes)));
  }

  Convolution convolution(Executor& executor, unsigned worker) const {
    Word* const buffers = plan_.buffers(scratch_) + worker * buffer_words(plan_.shape);
    return {context_.kernels(), plan_.shape, workspace_->tables(),
            executor,           buffers,     plan_.prime_groups};
  }

  void convolve(Limbs r, ConstLimbs a, const Multiplier& b, Word* residues, Executor& executor,
                unsigned worker = 0) const {
    const bool windowed = plan_.window_end != 0;
    IntegerWriter writer(windowed ? r.first(plan_.window_end) : r, context_.kernels(), plan_.shape,
                         workspace_->tables().garner());
    if (windowed) writer.skip_below(plan_.window_begin);
    convolution(executor, worker).multiply(writer, residues, operand(a), b);
  }

  void stream(Limbs r, ConstLimbs a, bool accumulate, Word* transforms, Word* scratch) {
    PieceSweep sweep(plan_, scratch, executor_, Convolution::multiply_ticks(plan_.shape));
    sweep.run(r, a, accumulate, [&](Limbs product, ConstLimbs piece, unsigned worker) {
      Executor alone(context_.kernels());
      convolve(product, piece, Multiplier::prepared(transforms), sweep.residues(worker),
               sweep.pieces_are_tasks() ? alone : executor_, worker);
    });
  }

  /// visit(the part of r that it reaches, a piece of b, whether an earlier piece has written it)
  template <class Visit>
  void for_each_piece(Limbs r, ConstLimbs a, ConstLimbs b, const Visit& visit) const {
    for (std::size_t at = 0; at < b.size(); at += plan_.b_piece) {
      const ConstLimbs piece = b.subspan(at, std::min(plan_.b_piece, b.size() - at));
      visit(r.subspan(at, a.size() + piece.size()), piece, at != 0);
    }
  }

  const Plan& plan_;
  const Context& context_;
  std::optional<Lease> lease_;
  Workspace* workspace_;
  Word* scratch_;
  Executor executor_;
};

}  // namespace

Plan plan_for(std::size_t an, std::size_t bn, bool square, const Context& context) {
  return plan_product(context.problem(an, bn, square), context.backend.tuning, machine_caches());
}

void multiply(Limbs r, ConstLimbs a, ConstLimbs b, const Context& context) {
  if (a.size() < b.size()) std::swap(a, b);
  if (b.empty()) {
    std::ranges::fill(r, 0);
    return;
  }
  const Plan plan = plan_for(a.size(), b.size(), same(a, b), context);
  context.require(plan.total_bytes);
  multiply_by_plan(r, a, b, plan, context);
}

void multiply_by_plan(Limbs r, ConstLimbs a, ConstLimbs b, const Plan& plan,
                      const Context& context) {
  switch (plan.method) {
    case Method::basecase:
      probe_heap(plan.total_bytes);
      return multiply_basecase(r.data(), a.data(), a.size(), b.data(), b.size(), context.backend);
    case Method::gmp:
      return multiply_by_gmp(r.data(), a.data(), a.size(), b.data(), b.size());
    case Method::tiled:
      return Product(plan, context).tiled(r, a, b);
    case Method::whole:
      return Product(plan, context).whole(r, a, b);
    case Method::streamed:
      return Product(plan, context).streamed(r, a, b);
  }
}

void sum_by_plan(Limbs r, std::span<const Factors> terms, const Plan& plan,
                 const Context& context) {
  Product(plan, context).sum(r, terms);
}

void multiply_matrices_by_plan(std::span<const Limbs> results, std::span<const ConstLimbs> operands,
                               std::size_t rows, const Plan& plan, const Context& context) {
  if (results.size() > 1) return Product(plan, context).matrices(results, operands, rows);
  const std::array<Factors, 2> terms{{{operands[0], operands[2]}, {operands[1], operands[3]}}};
  Product(plan, context).sum(results[0], terms);
}

void transform_operand(Word* transforms, ConstLimbs b, const Plan& plan, const Context& context) {
  Product(plan, context).prepare(transforms, b);
}

void multiply_transformed(Limbs r, ConstLimbs a, Word* transforms, const Plan& plan,
                          const Context& context) {
  Product(plan, context).transformed(r, a, transforms);
}

}  // namespace nttmul::detail
