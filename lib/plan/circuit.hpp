// The top of the transform as straight-line code, built at compile time for each number of rows.
//
// Here are the zero padding of the operands, the truncation, and all the multiplications by one.
// The builder follows the bound of every value, in units, and reduces only where it must.
#pragma once

#include <array>
#include <bit>

#include "plan/shape.hpp"

namespace nttmul::detail {

/// No value may pass this many units, either side of zero.
inline constexpr int lane_bound = 8;
/// What the split gives to the top, and the top to the rows.
inline constexpr int split_bound = 2;
inline constexpr int row_input_bound = 6;
/// What the leaves, and every inverse pass below the top, give.
inline constexpr int row_output_bound = 2;

/// Operations on the results x and y of earlier gates; see kernel/lanes.hpp for their meaning.
enum class Op {
  load,    ///< row y
  store,   ///< x to row y
  stream,  ///< the same, and past the cache if the caller asks
  add,
  sub,
  mul,          ///< x by root y
  mul_inverse,  ///< x by the inverse of root y
  mul_one,
  lift,
  lower,
  reduce,
  reduce_lifted,
};

struct Gate {
  Op op = Op::load;
  int x = 0;
  int y = 0;
};

class Circuit {
 public:
  /// Lifted coefficients in the first `inputs` rows, zero above -> the first `rows` subtrees.
  static constexpr Circuit forward(int rows, int inputs) {
    Circuit circuit;
    std::array<Wire, max_rows> x{};
    for (int i = 0; i < inputs; ++i) x[i] = circuit.emit({Op::load, 0, i}, split_bound);
    circuit.descend(x.data(), 0, tree_size(rows), rows);
    return circuit;
  }

  /// The first `rows` subtrees -> tree_size(rows) times the only polynomial of that many rows
  /// that has those residues.
  static constexpr Circuit inverse(int rows) {
    Circuit circuit;
    std::array<Wire, max_rows> x{};
    circuit.ascend(x.data(), 0, tree_size(rows), rows, 0);
    for (int i = 0; i < rows; ++i) circuit.emit({Op::store, x[i].gate, i}, 0);
    return circuit;
  }

  [[nodiscard]] constexpr int size() const { return size_; }
  constexpr Gate operator[](int i) const { return gates_[i]; }

 private:
  /// A gate's result, at most `bound` units in size. The bound 0 is a known zero, with no gate.
  struct Wire {
    int gate = 0;
    int bound = 0;
  };

  static constexpr int tree_size(int rows) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(rows)));
  }

  constexpr Wire emit(Gate gate, int bound) {
    gates_[size_] = gate;
    return {size_++, bound};
  }

  /// `size` rows modulo the polynomial of `node` -> its first `count` leaves. Values are lifted.
  constexpr void descend(Wire* x, int node, int size, int count) {
    if (size == 1) {
      emit({Op::stream, x[0].gate, node}, 0);
      return;
    }
    const int half = size / 2;
    const int limit = half == 1 ? row_input_bound : lane_bound;
    for (int i = 0; i < half; ++i) {
      const Wire y = x[i + half];
      if (y.bound == 0) {
        x[i + half] = x[i];
        continue;
      }
      // Skipping the reduction in 1 * y is free while the levels below have room for its bound.
      const int levels_below = std::countr_zero(static_cast<unsigned>(half));
      const bool has_room = x[i].bound + y.bound + levels_below <= row_input_bound;
      const Wire product = node != 0  ? emit({Op::mul, y.gate, node}, 1)
                           : has_room ? emit({Op::lower, y.gate}, y.bound)
                                      : emit({Op::mul_one, y.gate}, 1);
      if (x[i].bound + product.bound > limit) x[i] = emit({Op::reduce_lifted, x[i].gate}, 1);
      const int bound = x[i].bound + product.bound;
      if (count > half) x[i + half] = emit({Op::sub, x[i].gate, product.gate}, bound);
      x[i] = emit({Op::add, x[i].gate, product.gate}, bound);
    }
    descend(x, 2 * node, half, std::min(count, half));
    if (count > half) descend(x + half, 2 * node + 1, half, count - half);
  }

  /// Van der Hoeven's truncated inverse. Given the first `count` leaves of `node`, in memory, and
  /// the coefficients from `count` up, in x, it finds those below. Values are plain, and
  /// coefficients are scaled by size * 2^doublings, so that nothing is ever halved.
  constexpr void ascend(Wire* x, int node, int size, int count, int doublings) {
    const int half = size / 2;
    if (size == 1) {
      x[0] = emit({Op::load, 0, node}, row_output_bound);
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
        const Wire difference = combine(Op::sub, x[i], x[i + half]);
        x[i] = combine(Op::add, x[i], x[i + half]);
        x[i + half] = times_root(Op::mul_inverse, difference, node);
      }
    }
  }

  constexpr Wire times_root(Op op, Wire x, int node) {
    if (node == 0 || x.bound == 0) return x;
    return emit({op, emit({Op::lift, x.gate}, x.bound).gate, node}, 1);
  }

  /// x + root * y or x - root * y.
  constexpr Wire add_multiple(Op op, Wire& x, Wire y, int node) {
    Wire product = times_root(Op::mul, y, node);
    return combine(op, x, product);
  }

  /// x + y or x - y, for x not a known zero. An operand that had to be reduced stays so.
  constexpr Wire combine(Op op, Wire& x, Wire& y) {
    if (y.bound == 0) return x;
    while (x.bound + y.bound > lane_bound) {
      Wire& larger = x.bound >= y.bound ? x : y;
      larger = emit({Op::reduce, larger.gate}, 1);
    }
    return emit({op, x.gate, y.gate}, x.bound + y.bound);
  }

  std::array<Gate, 512> gates_{};
  int size_ = 0;
};

}  // namespace nttmul::detail
