// Timing on a noisy machine: the contestants take turns, and each keeps its best time.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "harness/stopwatch.hpp"

namespace nttmul::bench {

/// Seconds per call, by contestant.
using Times = std::map<std::string, double>;

class Race {
 public:
  /// The first call of a contestant may build tables, so each has at least `least_turns`. Give 1
  /// for GMP, which keeps nothing between calls and takes seconds at large sizes.
  template <class Call>
  void add(std::string name, Call call, int least_turns = 3) {
    const auto batch = [call](std::size_t calls) {
      for (std::size_t i = 0; i < calls; ++i) call();
    };
    add_batch(std::move(name), batch, least_turns);
  }

  /// The same for batch(calls), which makes so many calls.
  template <class Batch>
  void add_batch(std::string name, Batch batch, int least_turns = 3) {
    const auto time_batch = [batch](std::size_t calls) {
      const Stopwatch watch;
      batch(calls);
      return watch.seconds();
    };
    contestants_.push_back({std::move(name), time_batch, least_turns});
  }

  [[nodiscard]] Times run() const;

 private:
  struct Contestant {
    std::string name;
    std::function<double(std::size_t)> time_batch;
    int least_turns;
  };
  std::vector<Contestant> contestants_;
};

/// The same for a call without a rival.
template <class Call>
double best_seconds(Call call) {
  Race race;
  race.add("", call);
  return race.run().at("");
}

}  // namespace nttmul::bench
