// A long operand times a short one, a piece at a time.
#pragma once

#include <gmp.h>

#include <algorithm>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// Cuts a into slices for the workers, and slices into pieces. The product of a piece is longer
/// than the piece by the length of b; that overhang is carried into the next.
class PieceSweep {
 public:
  /// `scratch` is laid out as Plan describes, from the first worker on.
  PieceSweep(const Plan& plan, Word* scratch, Executor& executor, std::size_t ticks_per_piece)
      : plan_(plan), scratch_(scratch), executor_(executor), ticks_per_piece_(ticks_per_piece) {}

  /// Whether each piece is multiplied inside a task, and so on one thread.
  [[nodiscard]] bool pieces_are_tasks() const {
    return plan_.workers > 1 || plan_.method == Method::tiled;
  }

  [[nodiscard]] Word* residues(unsigned worker) const {
    return scratch_ + worker * plan_.worker_words();
  }

  /// r = a * b, or with `accumulate` that plus the first a.size() limbs of r.
  /// multiply(product, piece, worker) writes piece * b.
  template <class Multiply>
  void run(Limbs r, ConstLimbs a, bool accumulate, const Multiply& multiply) {
    const std::size_t bn = r.size() - a.size();
    const std::size_t pieces = ceil_div(ceil_div(a.size(), plan_.a_piece), plan_.slices());
    const std::size_t slice =
        plan_.a_piece * std::clamp<std::size_t>(slice_limbs / plan_.a_piece, 1, pieces);
    std::fill_n(overhang(0), bn, 0);
    for (std::size_t begin = 0; begin < a.size(); begin += plan_.slices() * slice) {
      const std::size_t end = std::min(a.size(), begin + plan_.slices() * slice);
      const std::size_t slices = ceil_div(end - begin, slice);
      const auto task = [&](std::size_t index, unsigned worker) {
        const Limbs carried{overhang(index), bn};
        if (index != 0) std::ranges::fill(carried, 0);
        const std::size_t last = std::min(end, begin + (index + 1) * slice);
        for (std::size_t at = begin + index * slice; at < last; at += plan_.a_piece) {
          const std::size_t length = std::min(plan_.a_piece, last - at);
          // In place, if its overhang falls on limbs that this task has yet to write.
          const bool in_place = !accumulate && (plan_.workers == 1 || at + length + bn <= last);
          const Limbs product{in_place ? &r[at] : residues(worker) + residue_words(plan_.shape),
                              length + bn};
          multiply(product, a.subspan(at, length), worker);
          deposit(r.subspan(at, length), product, carried, accumulate);
        }
      };
      if (pieces_are_tasks()) {
        executor_.run(slices, ticks_per_piece_ * ceil_div(end - begin, plan_.a_piece), task);
      } else {
        task(0, 0);
      }
      if (slices > 1) join(r.subspan(begin, end - begin), slice, bn);
    }
    std::copy_n(overhang(0), bn, r.data() + a.size());
  }

 private:
  [[nodiscard]] Word* overhang(std::size_t slice) const {
    return scratch_ + plan_.workers * plan_.worker_words() + slice * plan_.b_piece;
  }

  /// (r, carried) = product + carried, plus r if it accumulates. That always fits.
  static void deposit(Limbs r, Limbs product, Limbs carried, bool accumulate);

  /// Adds each slice's overhang into those above, and leaves the round's own as the first.
  void join(Limbs round, std::size_t slice, std::size_t bn) const;

  const Plan& plan_;
  Word* scratch_;
  Executor& executor_;
  std::size_t ticks_per_piece_;
};

}  // namespace nttmul::detail
