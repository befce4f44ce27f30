#include "harness/race.hpp"

#include <algorithm>
#include <limits>

#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

constexpr double least_batch_seconds = 50e-6;  // a thousand times the cost of reading the clock
constexpr double turn_seconds = 3e-3;          // lets a contestant win the caches back
constexpr double seconds_per_round = 0.05;     // a contestant that spends more has fewer turns

struct Record {
  std::size_t batch = 1;
  double best = std::numeric_limits<double>::infinity();
  double spent = 0;
};

void take_turn(const std::function<double(std::size_t)>& time_batch, Record& record) {
  const double end = record.spent + turn_seconds;
  while (record.spent < end) {
    const double seconds = time_batch(record.batch);
    record.spent += seconds;
    record.best = std::min(record.best, seconds / static_cast<double>(record.batch));
    if (seconds < least_batch_seconds) record.batch *= 2;
  }
}

}  // namespace

Times Race::run() const {
  const int rounds = settings().rounds;
  std::map<std::string, Record> records;
  for (int round = 0; round < rounds; ++round) {
    for (const Contestant& contestant : contestants_) {
      Record& record = records[contestant.name];
      if (round < contestant.least_turns || record.spent < rounds * seconds_per_round) {
        take_turn(contestant.time_batch, record);
      }
    }
  }
  Times times;
  for (const auto& [name, record] : records) times[name] = record.best;
  return times;
}

}  // namespace nttmul::bench
