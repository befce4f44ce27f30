// A case is one row of the output, named GROUP/CASE. It times itself and reports counters.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>

#include "harness/race.hpp"

namespace nttmul::bench {

struct Row {
  double seconds = 0;  ///< of one call to nttmul
  std::map<std::string, double> counters{};
};

/// `limbs` is the length of the longer operand. What `measure` throws fails the case and the run.
void add_case(const std::string& name, std::size_t limbs, std::function<Row()> measure);

/// The case GROUP/n.
void add_sized_case(const std::string& group, std::size_t n,
                    const std::function<Row(std::size_t)>& measure);

/// For each contestant ns_NAME, its time per limb, and vs_NAME, its time over that of "nttmul".
Row compare(const Times& times, std::size_t limbs);

/// Runs the chosen cases, then sums up each group. Returns whether some ran and all succeeded.
bool run_cases();

}  // namespace nttmul::bench
