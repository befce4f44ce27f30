// The limits of control groups, read from a made-up /proc and /sys.
#include "memory.hpp"

#include <boost/test/unit_test.hpp>
#include <string>

#include "command/shell.hpp"

using namespace nttmul::test;

namespace {

struct Machine : Shell {
  Machine() { output("mkdir -p proc/self sys/fs/cgroup/a/b sys/fs/cgroup/memory/c"); }

  [[nodiscard]] nttmul::command::Room room() const {
    return nttmul::command::available_memory(output(R"(printf %s "$PWD")"));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(available_memory, Machine)

BOOST_AUTO_TEST_CASE(the_tightest_of_a_group_and_those_above_it_counts) {
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/memory.max", "max\n");
  BOOST_TEST(room().bytes > 1'000'000U);
  write("sys/fs/cgroup/a/memory.max", "5000\n");
  BOOST_TEST(room().bytes == 5000U);
  write("sys/fs/cgroup/a/b/memory.max", "4000\n");
  BOOST_TEST(room().bytes == 4000U);
  BOOST_TEST(room().name == std::string("the control group"));
}

BOOST_AUTO_TEST_CASE(version_1_is_read_also_from_inside_a_container) {
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  write("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "6000\n");
  write("proc/self/cgroup", "5:cpu:/\n4:blkio,memory:/c\n0::/\n");
  BOOST_TEST(room().bytes == 6000U);
  write("proc/self/cgroup", "5:cpu:/c\n4:memory:/docker/unseen\n");
  BOOST_TEST(room().bytes == 7000U);
}

BOOST_AUTO_TEST_CASE(swap_space_backs_memory_too) {
  write("proc/self/cgroup", "0::/a\n");
  write("sys/fs/cgroup/a/memory.max", "5000\n");
  write("proc/meminfo", "MemTotal: 99 kB\nSwapTotal: 2 kB\nSwapFree: 1 kB\n");
  BOOST_TEST(nttmul::command::backed_memory(output(R"(printf %s "$PWD")")).bytes == 7048U);
}

BOOST_AUTO_TEST_SUITE_END()
