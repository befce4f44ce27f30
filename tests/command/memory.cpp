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

BOOST_AUTO_TEST_CASE(the_level_at_which_version_2_throttles_is_a_limit) {
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/memory.high", "max\n");
  write("sys/fs/cgroup/a/b/memory.max", "5000\n");
  BOOST_TEST(room().bytes == 5000U);
  write("sys/fs/cgroup/a/memory.high", "3000\n");
  BOOST_TEST(room().bytes == 3000U);
}

BOOST_AUTO_TEST_CASE(a_group_is_found_below_the_top_of_its_mount) {
  write("proc/self/mountinfo",
        "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 20 0:25 /docker/x /sys/fs/cgroup/a ro - cgroup cgroup rw,cpu\n"
        "31 20 0:26 /docker/xy /sys/fs/cgroup/a ro - cgroup cgroup rw,memory\n"
        "32 20 0:26 /docker/x /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n");
  write("proc/self/cgroup", "4:memory:/docker/x/c\n");
  write("sys/fs/cgroup/a/memory.limit_in_bytes", "1000\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  BOOST_TEST(room().bytes == 7000U);
  write("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "6000\n");
  BOOST_TEST(room().bytes == 6000U);
}

BOOST_AUTO_TEST_CASE(version_2_may_be_mounted_anywhere) {
  output("mkdir -p 'my groups/job'");
  write("proc/self/mountinfo", "30 20 0:25 /a\\134b /my\\040groups rw - cgroup2 none rw\n");
  write("proc/self/cgroup", "0::/a\\b/job\n");
  write("my groups/job/memory.max", "2000\n");
  BOOST_TEST(room().bytes == 2000U);
}

BOOST_AUTO_TEST_CASE(swap_space_backs_memory_too) {
  write("proc/self/cgroup", "0::/a\n");
  write("sys/fs/cgroup/a/memory.max", "5000\n");
  write("proc/meminfo", "MemTotal: 99 kB\nSwapTotal: 2 kB\nSwapFree: 1 kB\n");
  BOOST_TEST(nttmul::command::backed_memory(output(R"(printf %s "$PWD")")).bytes == 7048U);
}

BOOST_AUTO_TEST_SUITE_END()
