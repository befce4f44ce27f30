#include "harness/cases.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <nttmul/nttmul.hpp>
#include <utility>
#include <vector>

#include "harness/machine.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

/// The values that one counter took in one group, each with its case.
struct Series {
  std::string group;
  std::string counter;
  std::vector<std::pair<double, std::string>> values{};
};

void print_series(const Series& series) {
  const auto [least, most] = std::minmax_element(series.values.begin(), series.values.end());
  std::printf("%-26s %-16s %5zu ", series.group.c_str(), series.counter.c_str(),
              series.values.size());
  if (least->first > 0) {
    double sum = 0;
    for (const auto& value : series.values) sum += std::log(value.first);
    std::printf("%9.3f", std::exp(sum / static_cast<double>(series.values.size())));
  } else {
    std::printf("%9s", "-");
  }
  std::printf(" %9.3f %-18s %9.3f %s\n", least->first, least->second.c_str(), most->first,
              most->second.c_str());
}

class SummingReporter : public benchmark::ConsoleReporter {
 public:
  SummingReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    std::vector<Run> shown = runs;
    for (Run& run : shown) {
      failed_ |= run.error_occurred;
      run.run_name.iterations.clear();
      run.run_name.time_type.clear();
      run.counters.erase("limbs");
      if (run.run_type == Run::RT_Iteration) record(run);
    }
    ConsoleReporter::ReportRuns(shown);
  }

  void Finalize() override {
    std::printf("\nnttmul %s, %s, on %s\n", std::string(version()).c_str(),
                std::string(backend()).c_str(), cpu_name().c_str());
    std::printf("%-26s %-16s %5s %9s %9s %-18s %9s %s\n", "group", "counter", "cases", "geomean",
                "least", "at", "most", "at");
    for (const Series& series : all_series_) print_series(series);
  }

  [[nodiscard]] bool failed() const { return failed_; }

 private:
  void record(const Run& run) {
    const std::string& name = run.run_name.function_name;
    const std::size_t slash = name.rfind('/');
    for (const auto& [counter, value] : run.counters) {
      if (counter.starts_with("ns_")) continue;
      series(name.substr(0, slash), counter).values.emplace_back(value, name.substr(slash + 1));
    }
  }

  Series& series(const std::string& group, const std::string& counter) {
    for (Series& known : all_series_) {
      if (known.group == group && known.counter == counter) return known;
    }
    return all_series_.emplace_back(Series{group, counter});
  }

  std::vector<Series> all_series_;
  bool failed_ = false;
};

}  // namespace

void add_case(const std::string& name, std::size_t limbs, std::function<Row()> measure) {
  if (limbs > settings().max_limbs) return;
  const auto run = [limbs, measure = std::move(measure)](benchmark::State& state) {
    while (state.KeepRunning()) {
      try {
        const Row row = measure();
        state.SetIterationTime(row.seconds);
        state.counters.insert(row.counters.begin(), row.counters.end());
        state.counters["limbs"] = static_cast<double>(limbs);
      } catch (const std::exception& error) {
        state.SkipWithError(error.what());
      }
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), run)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond);
}

void add_sized_case(const std::string& group, std::size_t n,
                    const std::function<Row(std::size_t)>& measure) {
  add_case(group + "/" + std::to_string(n), n, [=] { return measure(n); });
}

Row compare(const Times& times, std::size_t limbs) {
  Row row{times.at("nttmul")};
  for (const auto& [name, seconds] : times) {
    row.counters["ns_" + name] = 1e9 * seconds / static_cast<double>(limbs);
    if (name != "nttmul") row.counters["vs_" + name] = seconds / row.seconds;
  }
  return row;
}

bool run_cases() {
  SummingReporter reporter;
  return benchmark::RunSpecifiedBenchmarks(&reporter) > 0 && !reporter.failed();
}

}  // namespace nttmul::bench
