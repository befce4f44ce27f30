// Products on disk, beside the two things that bound them: the arithmetic and the disk.
#include "staged/disk/disk.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <future>
#include <limits>
#include <memory>
#include <random>
#include <string>

#include "groups.hpp"
#include "harness/settings.hpp"
#include "runtime/mapping.hpp"
#include "staged/disk/transfers.hpp"
#include "staged/driver.hpp"

namespace nttmul::bench {
namespace {

using detail::File;
using detail::Word;

constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// A figure of this process, from /proc/self.
double own_figure(const std::string& file, const std::string& key) {
  std::ifstream figures("/proc/self/" + file);
  std::string word;
  while (figures >> word && word != key) continue;
  double value = 0;
  if (!(figures >> value))
    throw std::runtime_error("there is no " + key + " in /proc/self/" + file);
  return value;
}

File new_file() { return File::scratch(settings().scratch); }

File random_file(std::size_t limbs) {
  File file = new_file();
  for (std::size_t done = 0; done < limbs;) {
    const Limbs part = random_limbs(std::min(limbs - done, mebibyte / sizeof(Word)));
    file.write(done * sizeof(Word), std::as_bytes(std::span(part)));
    done += part.size();
  }
  fsync(file.descriptor());
  return file;
}

/// Seconds for a byte.
struct DiskPace {
  double to_write = std::numeric_limits<double>::infinity();
  double to_read = to_write;

  void keep_best(const DiskPace& other) {
    to_write = std::min(to_write, other.to_write);
    to_read = std::min(to_read, other.to_read);
  }
};

/// The disk at its best: a new file in order, by direct I/O, with several requests at once.
DiskPace time_disk(std::size_t bytes) {
  const std::size_t words = detail::round_up(bytes, mebibyte) / sizeof(Word);
  const std::size_t room = settings().disk_memory * mebibyte / sizeof(Word);
  const detail::Mapping buffer(room * sizeof(Word));
  std::generate_n(buffer.words(), room, std::mt19937_64());
  File file = new_file();
  File::reserve({{file, words * sizeof(Word)}});
  file.bypass_cache(true);
  detail::Transfers transfers;
  const auto sweep = [&](const auto& move) {
    const Stopwatch watch;
    transfers.add_in_parts(words, [&](std::size_t first, std::size_t size) {
      move(first * sizeof(Word),
           std::as_writable_bytes(std::span(buffer.words() + first % room, size)));
    });
    transfers.wait();
    return watch.seconds() / static_cast<double>(words * sizeof(Word));
  };
  return {sweep([&](std::size_t offset, auto part) { file.write(offset, part); }),
          sweep([&](std::size_t offset, auto part) { file.read(offset, part); })};
}

/// No kernel's time depends on its data, so the driver over this store is the arithmetic alone.
class NoStore final : public detail::Store {
 public:
  std::atomic<bool> stopped = false;

 private:
  void read_operand(std::size_t, std::size_t, Word*) override {}
  void write_slab(std::size_t, std::size_t, Word*) override {}
  void read_stripes(std::size_t, Word*) override {}
  void write_stripe(std::size_t, Word*) override {}
  void read_slab(std::size_t, Word*) override {}
  void write_product(std::size_t, Word*) override {}
  void add_carries(detail::Limbs, detail::Limbs) override {}
  void wait() override {}
  void advance(detail::Stage, std::size_t, std::size_t) override {
    if (stopped) throw std::runtime_error("stopped");
  }
};

/// The same while the arithmetic runs. A virtual disk may share its cores or its memory.
DiskPace time_busy_disk(std::size_t bytes, detail::StagedProduct& product) {
  NoStore store;
  const std::future<void> load = std::async(std::launch::async, [&] {
    for (;;) product.run(store);
  });
  const std::shared_ptr<void> stop(nullptr, [&](void*) { store.stopped = true; });
  return time_disk(bytes);
}

/// One product, which verifies itself. Sizes are in multiples of its own.
Row time_product(File& a, File& b, double size, const detail::Context& context) {
  release_memory();
  std::ofstream("/proc/self/clear_refs") << 5;  // which restarts the peak
  File result = new_file();
  File scratch = new_file();
  const double read = own_figure("io", "rchar:");
  const double written = own_figure("io", "wchar:");
  const Stopwatch watch;
  multiply_on_disk({result, a, b, scratch}, context);
  const double seconds = watch.seconds();
  fsync(result.descriptor());
  return {seconds,
          {{"s_flush", watch.seconds() - seconds},
           {"read", (own_figure("io", "rchar:") - read) / size},
           {"written", (own_figure("io", "wchar:") - written) / size},
           {"scratch", static_cast<double>(scratch.size()) / size},
           {"peak_MiB", own_figure("status", "VmHWM:") / 1024}}};
}

Row on_disk(std::size_t n, std::size_t memory) {
  const Options options{.memory_limit = memory};
  const detail::Context context{detail::active_backend(), &options};
  const auto plan =
      plan_files(context.problem(n, n, false), context.backend.tuning, detail::machine_caches())
          .staged;
  if (!plan) throw std::runtime_error("this product is not staged in so much memory");
  const auto size = static_cast<double>(2 * n * sizeof(Word));
  File a = random_file(n);
  File b = random_file(n);
  Row row{std::numeric_limits<double>::infinity()};
  double arithmetic = row.seconds;
  DiskPace idle;
  DiskPace busy;
  for (int round = 0; round < std::min(settings().rounds, 3); ++round) {
    const Row now = time_product(a, b, size, context);
    if (now.seconds < row.seconds) row = now;
    idle.keep_best(time_disk(2 * plan->residue_bytes()));
    detail::StagedProduct product(*plan, 0, context);
    NoStore store;
    const Stopwatch watch;
    product.run(store);
    arithmetic = std::min(arithmetic, watch.seconds());
    busy.keep_best(time_busy_disk(2 * plan->residue_bytes(), product));
  }
  const auto transfers = [&](const DiskPace& pace) {
    return size * (row.counters["read"] * pace.to_read + row.counters["written"] * pace.to_write);
  };
  row.counters.insert({{"s_arithmetic", arithmetic},
                       {"s_disk", transfers(idle)},
                       {"s_busy_disk", transfers(busy)},
                       {"over_bound", row.seconds / std::max(arithmetic, transfers(idle))},
                       {"over_busy", row.seconds / std::max(arithmetic, transfers(busy))}});
  return row;
}

}  // namespace

void add_disk_group() {
  const std::size_t memory = settings().disk_memory * mebibyte;
  for (const std::size_t n : settings().disk_limbs) {
    add_case("disk/" + std::to_string(n), 0, [=] { return on_disk(n, memory); });
  }
}

}  // namespace nttmul::bench
