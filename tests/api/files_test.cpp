// Products of files, as a program calls them. tests/command/faults.cpp has the failing disks.
#include "staged/files.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <nttmul/disk.hpp>
#include <string>
#include <vector>

#include "support/child.hpp"
#include "support/memory_limit.hpp"

namespace nttmul::test {
namespace {

/// Enough to stage a product of some megabytes, and too little to multiply it in memory.
constexpr std::size_t tight = 3 << 20;

std::string any_bytes(std::size_t size) {
  return bytes_of(any_limbs(size / 8 + 1)).substr(0, size);
}

/// What this process has read and written.
std::size_t traffic() {
  std::ifstream figures("/proc/self/io");
  std::string name;
  std::size_t read = 0;
  std::size_t written = 0;
  figures >> name >> read >> name >> written;
  return read + written;
}

struct Files : Directory {
  Files() {
    write("a", bytes_of(random_limbs(100'000)));
    write("b", bytes_of(random_limbs(90'000)));
    write("r", "old");
  }

  void multiply(const Options& options, const std::string& b = "b") const {
    mul_files(at("r"), at("a"), at(b), root(), options);
  }

  [[nodiscard]] bool is_right(const std::string& b = "b") const {
    return read("r") == raw_product(read("a"), read(b));
  }

  /// Returns the message.
  template <class Call>
  std::string check_fails(nttmul_status status, const std::string& part, const Call& call) const {
    std::string message = "no error";
    const std::ptrdiff_t before = entries();
    try {
      call();
    } catch (const Error& error) {
      BOOST_TEST(error.status() == status);
      message = error.what();
    }
    BOOST_TEST(message.find(part) != std::string::npos, message << " lacks " << part);
    BOOST_TEST(read("r") == "old");
    BOOST_TEST(entries() == before);
    return message;
  }
};

BOOST_FIXTURE_TEST_SUITE(files, Files)

BOOST_AUTO_TEST_CASE(any_byte_lengths_give_gmps_product_in_any_memory) {
  for (std::size_t round = 0; round < scaled(60, 6); ++round) {
    const std::size_t most = scaled(3'000'000, 800'000);
    const auto size = [&] { return round % 2 == 0 ? log_uniform(1, most) : uniform(1, most); };
    write("a", any_bytes(size()) + std::string(round % 5 == 0 ? size() : 0, '\0'));
    write("b", any_bytes(size()));
    const std::string b = round % 7 == 1 ? "a" : "b";
    const Options options{static_cast<unsigned>(uniform(1, 3)),
                          round % 4 == 0 ? 0 : log_uniform(tight, 8 * tight)};
    multiply(options, b);
    BOOST_TEST_REQUIRE(is_right(b), "round " << round);
  }
  BOOST_TEST(entries() == 3);
}

BOOST_AUTO_TEST_CASE(zero_is_one_byte) {
  write("b", std::string(100'000, '\0'));
  multiply({});
  BOOST_TEST(read("r") == std::string(1, '\0'));
}

BOOST_AUTO_TEST_CASE(the_result_may_be_an_operand_and_keeps_its_mode) {
  const std::string expected = raw_product(read("a"), read("b"));
  std::filesystem::permissions(at("a"), std::filesystem::perms(0604));
  errno = EDOM;
  mul_files(at("a"), at("a"), at("b"), root(), {.memory_limit = tight});
  BOOST_TEST(errno == EDOM);
  BOOST_TEST((read("a") == expected));
  BOOST_TEST((std::filesystem::status(at("a")).permissions() == std::filesystem::perms(0604)));
}

BOOST_AUTO_TEST_CASE(a_result_with_two_names_or_with_none_is_written_in_place) {
  std::filesystem::create_hard_link(at("r"), at("other"));
  multiply({});
  BOOST_TEST((is_right() && read("other") == read("r")));

  write("gone", "old");
  const int file = open(at("gone").c_str(), O_RDWR | O_CLOEXEC);
  std::filesystem::remove(at("gone"));
  const std::string descriptor = "/dev/fd/" + std::to_string(file);
  mul_files(descriptor, at("a"), at("b"), root(), {.memory_limit = tight});
  BOOST_TEST((read(descriptor) == read("r")));
  BOOST_TEST(entries() == 4);
  close(file);
  write("r", "old");
  check_fails(NTTMUL_ERROR_IO, "cannot write " + descriptor,
              [&] { mul_files(descriptor, at("a"), at("b"), root()); });
  check_fails(NTTMUL_ERROR_IO, "cannot read " + descriptor,
              [&] { mul_files(at("r"), at("a"), descriptor, root()); });
}

BOOST_AUTO_TEST_CASE(three_passes_move_16_times_the_product_and_a_short_operand_needs_one,
                     *boost::unit_test::precondition([](auto) {
                       return traffic() != 0 && !light();
                     })) {
  const auto passes = [&] {
    const std::size_t before = traffic();
    multiply({.memory_limit = 4 << 20});
    return static_cast<double>(traffic() - before) / static_cast<double>(file_size(at("r")));
  };
  for (const auto make : {+[](std::size_t n) { return random_limbs(n); }, ones_limbs}) {
    write("a", bytes_of(make(3'000'000)));
    write("b", bytes_of(make(2'900'000)));
    const double staged = passes();
    BOOST_TEST((staged > 15 && staged <= 16), staged);
  }
  write("b", any_bytes(10'000));
  BOOST_TEST(passes() < 2.01);
  BOOST_TEST(is_right());
}

BOOST_AUTO_TEST_CASE(too_little_memory_is_an_error_that_names_the_least) {
  const std::string message = check_fails(NTTMUL_ERROR_MEMORY_LIMIT, "needs at least ",
                                          [&] { multiply({.memory_limit = 1}); });
  const std::size_t least = least_in(message);
  check_fails(NTTMUL_ERROR_MEMORY_LIMIT, std::to_string(least),
              [&] { multiply({.memory_limit = least - 1}); });
  multiply({.memory_limit = least});
  BOOST_TEST(is_right());
}

BOOST_AUTO_TEST_CASE(progress_rises_to_one_and_a_call_can_be_cancelled_at_every_step) {
  std::vector<double> seen;
  multiply({.threads = 2, .memory_limit = tight, .progress = [&](double done) {
              seen.push_back(done);
            }});
  BOOST_TEST((seen.size() > 10 && std::ranges::is_sorted(seen) && seen.back() == 1));
  write("r", "old");
  for (std::size_t step = 0; step + 1 < seen.size(); step += scaled(3, 20)) {
    std::size_t calls = 0;
    check_fails(NTTMUL_ERROR_CANCELLED, "cancelled", [&] {
      multiply({.threads = 2, .memory_limit = tight, .cancelled = [&] { return calls++ == step; }});
    });
  }
}

BOOST_AUTO_TEST_CASE(a_product_that_fits_the_memory_reports_progress_too) {
  std::vector<double> seen;
  multiply({.progress = [&](double done) { seen.push_back(done); }});
  BOOST_TEST((seen.size() > 10 && std::ranges::is_sorted(seen) && seen.back() == 1));
  BOOST_TEST(is_right());
}

BOOST_AUTO_TEST_CASE(an_operand_that_changes_at_any_time_is_an_error) {
  for (const double when : {0.01, 0.5, 0.9}) {
    for (const int change : {-8000, 1, 0}) {
      bool changed = false;
      const auto meddle = [&](double done) {
        if (done < when || std::exchange(changed, true)) return;
        const auto written = last_write_time(at("b"));
        resize_file(at("b"), file_size(at("b")) + change);
        last_write_time(at("b"), written + std::chrono::seconds(change == 0 ? 1 : 0));
      };
      check_fails(NTTMUL_ERROR_IO, "/b changed while it was in use",
                  [&] { multiply({.memory_limit = tight, .progress = meddle}); });
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_files_are_named_with_the_cause) {
  write("empty", "");
  BOOST_REQUIRE(mkfifo(at("pipe").c_str(), 0600) == 0);
  check_fails(NTTMUL_ERROR_IO, "/missing: No such file", [&] { multiply({}, "missing"); });
  check_fails(NTTMUL_ERROR_IO, "Is a directory", [&] { multiply({}, "."); });
  check_fails(NTTMUL_ERROR_IO, "/pipe: it is not a regular file", [&] { multiply({}, "pipe"); });
  check_fails(NTTMUL_ERROR_ARGUMENT, "/empty: there is no number", [&] { multiply({}, "empty"); });
  check_fails(NTTMUL_ERROR_IO, "cannot create a scratch file in",
              [&] { mul_files(at("r"), at("a"), at("b"), at("missing")); });
  for (const char* result : {"missing/r", "pipe", "."}) {
    check_fails(NTTMUL_ERROR_IO, "cannot write",
                [&] { mul_files(at(result), at("a"), at("b"), root()); });
  }
}

BOOST_AUTO_TEST_CASE(operands_past_the_limit_are_refused) {
  // A sparse file takes no space.
  std::filesystem::resize_file(at("a"), 8 * max_staged_limbs - 1);
  std::ofstream(at("a"), std::ios::app) << '1';
  check_fails(NTTMUL_ERROR_TOO_LARGE, std::to_string(max_staged_limbs), [&] { multiply({}); });
}

BOOST_AUTO_TEST_CASE(a_limit_on_file_size_is_an_error_and_no_signal) {
  release_memory();  // ThreadSanitizer and qemu do not follow a fork among idle threads
  BOOST_TEST(failure_in_child([&] {
               const rlimit limit{1 << 20, 1 << 20};
               setrlimit(RLIMIT_FSIZE, &limit);
               const int status = nttmul_mul_files(at("r").c_str(), at("a").c_str(),
                                                   at("b").c_str(), root().c_str(), nullptr);
               require(status == NTTMUL_ERROR_IO, "it fails");
               require(std::string(nttmul_last_error()).find("ulimit -f") != std::string::npos,
                       "it says why");
             }) == "");
  BOOST_TEST(read("r") == "old");
}

BOOST_AUTO_TEST_CASE(the_c_function_does_the_same) {
  nttmul_options options = NTTMUL_OPTIONS_INIT;
  options.memory_limit = tight;
  const auto call = [&](const char* b) {
    return nttmul_mul_files(at("r").c_str(), at("a").c_str(), b, root().c_str(), &options);
  };
  BOOST_TEST(call(nullptr) == NTTMUL_ERROR_ARGUMENT);
  BOOST_TEST(call(at("b").c_str()) == NTTMUL_OK);
  BOOST_TEST(is_right());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
