// Codelets: the first levels of the column transform as straight-line code, generated at compile
// time for each number of rows. The truncated inverse is van der Hoeven's.
//
// Here are the zero padding of the operands, the truncation, and all the multiplications by one.
// The builder follows the bound of every value, in units, and reduces only where it must.
#pragma once

#include <array>
#include <bit>

#include "plan/shape.hpp"

namespace nttmul::detail {

/// No plain value may exceed this many units, either side of zero.
inline constexpr int lane_bound = 8;
/// What the split gives to the codelet.
inline constexpr int split_bound = 2;
/// What the leaves, and every inverse pass below the codelet, give.
inline constexpr int row_output_bound = 2;

/// How bounds grow in a back end's forward transform.
struct Growth {
  int product;  ///< what each level adds
  int limit;    ///< of a biased value

  /// What the codelet may give to a pass, and what a pass gives.
  [[nodiscard]] constexpr int row_input() const { return limit - 2; }
  [[nodiscard]] constexpr int pass_output() const { return product + 3; }

  /// What unpacking gives: so little that the pass which unpacks needs no reduction at its start.
  [[nodiscard]] constexpr int unpacked() const { return pass_output() - packed_levels * product; }
};

inline constexpr Growth integer_growth{.product = 1, .limit = lane_bound};
inline constexpr Growth double_growth{.product = 2, .limit = 7};

/// An odd number of rows goes forward by the codelet of one more, which halves the code to compile.
constexpr int even_rows(int rows) { return rows + rows % 2; }

/// See kernel/lanes.hpp for their meaning. A butterfly gives its sum, and its difference is the
/// result of the next step. A stream is a store that may bypass the cache. That of the last row
/// happens only if Columns::has_last_row.
enum class Op {
  load,
  store,
  stream,
  stream_last,
  add,
  sub,
  mul,
  butterfly,
  difference,
  mul_one,
  remove_bias,
  reduce,
  reduce_biased
};

/// An operation on the results x and y of earlier steps, and on the row or the root numbered n.
struct Step {
  Op op = Op::load;
  int x = 0;
  int y = 0;
  int n = 0;
};

class Codelet {
 public:
  /// Biased coefficients in the first `inputs` rows, zero above -> the first `rows` subtrees.
  static constexpr Codelet forward(int rows, int inputs, Growth growth) {
    Codelet codelet;
    std::array<Value, max_rows> x{};
    for (int i = 0; i < inputs; ++i) x[i] = codelet.emit({Op::load, 0, 0, i}, split_bound);
    codelet.forward_subtree(x.data(), 0, tree_size(rows), rows, growth);
    codelet.steps_[codelet.size_ - 1].op = Op::stream_last;
    return codelet;
  }

  /// The first `rows` subtrees -> tree_size(rows) times the only polynomial of that many rows
  /// that has those residues.
  static constexpr Codelet inverse(int rows) {
    Codelet codelet;
    std::array<Value, max_rows> x{};
    codelet.ascend(x.data(), 0, tree_size(rows), rows, 0);
    for (int i = 0; i < rows; ++i) codelet.emit({Op::store, x[i].step, 0, i}, 0);
    return codelet;
  }

  [[nodiscard]] constexpr int size() const { return size_; }
  constexpr Step operator[](int i) const { return steps_[i]; }

 private:
  /// A step's result, at most `bound` units in size. The bound 0 is a known zero, with no step.
  struct Value {
    int step = 0;
    int bound = 0;
  };

  static constexpr int bit_width(int n) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(n)));
  }
  static constexpr int tree_size(int rows) { return 1 << bit_width(rows - 1); }

  constexpr Value emit(Step step, int bound) {
    steps_[size_] = step;
    return {size_++, bound};
  }

  /// `size` rows modulo the polynomial of `node` -> its first `count` leaves. Values are biased.
  constexpr void forward_subtree(Value* x, int node, int size, int count, Growth growth) {
    if (size == 1) {
      emit({Op::stream, x[0].step, 0, node}, 0);
      return;
    }
    const int half = size / 2;
    for (int i = 0; i < half; ++i) {
      const Value y = x[i + half];
      if (y.bound == 0) {
        x[i + half] = x[i];
        continue;
      }
      // The outputs grow for so many more levels, until they are multiplied or, for x[0], stored.
      // One reduction here saves two below, unless they would need another.
      const int kept = bit_width(half) - 1 - bit_width(i);
      const int room = (i == 0 ? growth.row_input() : growth.limit) - kept * growth.product;
      Value product{0, growth.product};
      if (node == 0) {
        const bool small = x[i].bound + y.bound <= std::max(room, 2 * split_bound);
        product = small ? emit({Op::remove_bias, y.step}, y.bound) : emit({Op::mul_one, y.step}, 1);
      }
      const int sum = x[i].bound + product.bound;
      if (sum > growth.limit || (sum > room && 1 + product.bound <= room)) {
        x[i] = emit({Op::reduce_biased, x[i].step}, 1);
      }
      const int step = x[i].step;
      const int bound = x[i].bound + product.bound;
      x[i] = emit(
          node == 0 ? Step{Op::add, step, product.step} : Step{Op::butterfly, step, y.step, node},
          bound);
      x[i + half] = emit(
          node == 0 ? Step{Op::sub, step, product.step} : Step{Op::difference, x[i].step}, bound);
    }
    forward_subtree(x, 2 * node, half, std::min(count, half), growth);
    if (count > half) forward_subtree(x + half, 2 * node + 1, half, count - half, growth);
  }

  /// Van der Hoeven's truncated inverse. Given the first `count` leaves of `node`, in memory, and
  /// the coefficients from `count` up, in x, it finds those below. Values are plain, and
  /// coefficients are scaled by size * 2^doublings, so that nothing is ever halved.
  constexpr void ascend(Value* x, int node, int size, int count, int doublings) {
    const int half = size / 2;
    if (size == 1) {
      x[0] = emit({Op::load, 0, 0, node}, row_output_bound);
      for (int i = 0; i < doublings; ++i) x[0] = combine(Op::add, x[0], x[0]);
    } else if (count <= half) {
      for (int i = count; i < half; ++i) x[i] = add_multiple(Op::add, x[i], x[i + half], node);
      ascend(x, 2 * node, half, count, doublings + 1);
      for (int i = 0; i < count; ++i) x[i] = add_multiple(Op::sub, x[i], x[i + half], node);
    } else {
      ascend(x, 2 * node, half, half, doublings);
      for (int i = count - half; i < half; ++i) {
        x[i + half] = add_multiple(Op::sub, x[i], x[i + half], node);
        x[i] = combine(Op::add, x[i], x[i + half]);
      }
      ascend(x + half, 2 * node + 1, half, count - half, doublings);
      for (int i = 0; i < count - half; ++i) {
        const Value difference = combine(Op::sub, x[i], x[i + half]);
        x[i] = combine(Op::add, x[i], x[i + half]);
        x[i + half] = over_root(difference, node);
      }
    }
  }

  constexpr Value over_root(Value x, int node) {
    if (node == 0 || x.bound == 0) return x;
    return emit({Op::mul, x.step, 0, node}, 1);
  }

  /// x + root * y or x - root * y. A root is minus the inverse of its mirror image in its level.
  constexpr Value add_multiple(Op op, Value& x, Value y, int node) {
    if (node == 0) return combine(op, x, y);
    const int level = 1 << (bit_width(node) - 1);
    Value product = over_root(y, node ^ (level - 1));
    return combine(op == Op::add ? Op::sub : Op::add, x, product);
  }

  /// x + y or x - y, for x not a known zero. An operand that had to be reduced stays so.
  constexpr Value combine(Op op, Value& x, Value& y) {
    if (y.bound == 0) return x;
    while (x.bound + y.bound > lane_bound) {
      Value& larger = x.bound >= y.bound ? x : y;
      larger = emit({Op::reduce, larger.step}, 1);
    }
    return emit({op, x.step, y.step}, x.bound + y.bound);
  }

  std::array<Step, 512> steps_{};
  int size_ = 0;
};

}  // namespace nttmul::detail
