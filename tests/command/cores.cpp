// The count of cores, on a made-up machine with a made-up /proc and /sys.
#include "cores.hpp"

#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <cstddef>
#include <string>

#include "command/shell.hpp"

using namespace nttmul::test;
using nttmul::command::GetAffinity;

namespace {

/// As the kernel answers on a machine with `Cpus` CPUs, of which the last `Allowed` may be used.
template <std::size_t Cpus, std::size_t Allowed = Cpus>
int affinity(pid_t, std::size_t bytes, cpu_set_t* mask) {
  if (8 * bytes < Cpus) {
    errno = EINVAL;
    return -1;
  }
  CPU_ZERO_S(bytes, mask);
  for (std::size_t cpu = Cpus - Allowed; cpu < Cpus; ++cpu) {
    CPU_SET_S(cpu, bytes, mask);
  }
  return 0;
}

struct Machine : Shell {
  Machine() { output("mkdir -p proc/self sys/fs/cgroup/a/b"); }

  [[nodiscard]] unsigned count(GetAffinity get_affinity = affinity<64>) const {
    return nttmul::command::cores(output(R"(printf %s "$PWD")"), get_affinity);
  }

  void set_version_1(const std::string& group, const std::string& quota) const {
    const std::string directory = "sys/fs/cgroup/" + group;
    output("mkdir -p " + directory);
    write(directory + "/cpu.cfs_quota_us", quota + '\n');
    write(directory + "/cpu.cfs_period_us", "50000\n");
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(cores, Machine)

BOOST_AUTO_TEST_CASE(without_a_quota_the_affinity_mask_counts) {
  BOOST_TEST(count(sched_getaffinity) == std::stoul(output("env -i nproc")));
  BOOST_TEST(count(affinity<64, 5>) == 5U);
}

BOOST_AUTO_TEST_CASE(a_machine_may_have_more_than_1024_cpus) {
  BOOST_TEST(count(affinity<1025>) == 1025U);
  BOOST_TEST(count(affinity<8192, 37>) == 37U);
}

BOOST_AUTO_TEST_CASE(a_mask_that_is_always_refused_leaves_the_online_cpus) {
  BOOST_TEST(count(affinity<1U << 30>) >= count(sched_getaffinity));
}

BOOST_AUTO_TEST_CASE(the_tightest_of_the_mask_a_group_and_those_above_it_counts) {
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  BOOST_TEST(count() == 64U);
  write("sys/fs/cgroup/cpu.max", "900000 100000\n");
  BOOST_TEST(count() == 9U);
  write("sys/fs/cgroup/a/cpu.max", "60000 10000\n");
  write("sys/fs/cgroup/a/b/cpu.max", "7000 1000\n");
  BOOST_TEST(count() == 6U);
  write("sys/fs/cgroup/a/b/cpu.max", "400000 100000\n");
  BOOST_TEST(count() == 4U);
  BOOST_TEST(count(affinity<64, 3>) == 3U);
}

BOOST_AUTO_TEST_CASE(a_quota_is_rounded_up) {
  write("proc/self/cgroup", "0::/\n");
  write("sys/fs/cgroup/cpu.max", "200001 100000\n");
  BOOST_TEST(count() == 3U);
  write("sys/fs/cgroup/cpu.max", "1000 100000\n");
  BOOST_TEST(count() == 1U);
}

BOOST_AUTO_TEST_CASE(a_malformed_or_huge_quota_sets_no_limit) {
  write("proc/self/cgroup", "0::/\n");
  for (const char* text : {"", "100000", "100000 0", "x y", "4294967297000 1000"}) {
    write("sys/fs/cgroup/cpu.max", text);
    BOOST_TEST(count() == 64U, text);
  }
}

BOOST_AUTO_TEST_CASE(version_1_is_read_also_from_inside_a_container) {
  write("proc/self/cgroup", "5:cpuset:/other\n4:cpu:/c/d\n0::/\n");
  set_version_1("cpu/other", "50000");
  set_version_1("cpu/c/d", "-1");
  BOOST_TEST(count() == 64U);
  set_version_1("cpu", "350000");
  set_version_1("cpu/c", "125000");
  BOOST_TEST(count() == 3U);
  write("proc/self/cgroup", "4:cpuacct,cpu:/docker/unseen\n");
  BOOST_TEST(count() == 7U);
}

BOOST_AUTO_TEST_CASE(version_1_may_be_mounted_under_the_names_of_all_its_controllers) {
  write("proc/self/cgroup", "4:cpu,cpuacct:/c\n");
  set_version_1("cpu,cpuacct/c", "250000");
  BOOST_TEST(count() == 5U);
}

BOOST_AUTO_TEST_CASE(a_subgroup_of_a_container_counts) {
  write("proc/self/mountinfo", "30 20 0:25 /docker/x /sys/fs/cgroup/cpu ro - cgroup none rw,cpu\n");
  write("proc/self/cgroup", "4:cpu:/docker/x/c\n");
  set_version_1("cpu/c", "250000");
  BOOST_TEST(count() == 5U);
}

BOOST_AUTO_TEST_SUITE_END()
