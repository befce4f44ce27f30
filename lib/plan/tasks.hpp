// How a sweep is cut into tasks for threads.
#pragma once

#include <algorithm>
#include <bit>

#include "plan/shape.hpp"
#include "plan/tuning.hpp"

namespace nttmul::detail {

/// The columns of one task.
constexpr std::size_t task_columns(const Shape& shape, unsigned threads) {
  const std::size_t share = std::bit_floor(shape.row_blocks() / threads);
  const std::size_t narrowest = std::max(emitted_columns, shape.panel_columns());
  const std::size_t widest = std::max(narrowest, max_task_columns / shape.fan());
  const std::size_t least = std::clamp(share, narrowest, std::min(min_task_columns, widest));
  return std::min(std::clamp(share / tasks_per_thread, least, widest), shape.row_blocks());
}

/// The packed rows of one task.
constexpr std::size_t task_rows(const Shape& shape, unsigned threads) {
  const std::size_t share = shape.row_count() / (threads * tasks_per_thread);
  return std::max<std::size_t>(1, std::min(share, max_task_blocks / shape.row_blocks()));
}

}  // namespace nttmul::detail
