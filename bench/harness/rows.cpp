#include "harness/rows.hpp"

#include <memory>

#include "harness/race.hpp"
#include "plan/tuning.hpp"
#include "runtime/float_scope.hpp"
#include "runtime/tables.hpp"

namespace nttmul::bench {

RowTimes time_rows(const detail::Kernels& kernels) {
  using namespace detail;
  const Shape shape{1, 64, min_rows, batch_depth};
  const auto tables = std::make_unique<Tables>();
  tables->prepare(kernels, shape);
  const Mapping memory(shape.bytes());
  Word* const a = memory.words();
  Word* const b = a + shape.spacing().row;
  const FloatScope scope(kernels.uses_floating_point);
  // Both are whole passes of the levels that the back end prefers.
  const int shallow = kernels.pass_levels;
  constexpr int deep = 6;
  Race race;
  for (const int depth : {shallow, deep, batch_depth}) {
    race.add(std::to_string(depth), [&, depth] {
      kernels.transform_rows(RowMode::multiply, a, b, {0, depth}, shape.columns() >> depth,
                             tables->prime(0), {}, nullptr);
    });
  }
  const Times times = race.run();
  const auto per_block = [&](int depth) {
    return times.at(std::to_string(depth)) / static_cast<double>(shape.columns());
  };
  const double level = (per_block(deep) - per_block(shallow)) / (deep - shallow);
  const double leaves = per_block(shallow) - shallow * level;
  return {leaves, level, per_block(batch_depth) - leaves};
}

}  // namespace nttmul::bench
