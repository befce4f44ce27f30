// Outputs and operands that are not plain files of the user's own.
#include <fcntl.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <boost/test/unit_test.hpp>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <string>
#include <thread>

#include "command/command.hpp"

using namespace nttmul::test;
using boost::unit_test::precondition;

namespace {

constexpr const char* access_acl = "system.posix_acl_access";

/// The kernel's form of an ACL that lets the owner and one named user read and write, and not the
/// group.
std::string private_acl() {
  struct Entry {
    std::uint16_t tag;
    std::uint16_t permissions;
    std::int32_t id;
  };
  constexpr std::array<Entry, 5> entries{
      {{1, 6, -1}, {2, 6, 65534}, {4, 0, -1}, {16, 6, -1}, {32, 0, -1}}};
  return std::string("\2\0\0\0", 4) +
         std::string(reinterpret_cast<const char*>(entries.data()), sizeof entries);
}

struct OldFile : Command {
  OldFile() {
    write("r", "older\n");
    // Root without its privileges, who can still reach the command.
    define("plain", geteuid() == 0 ? "setpriv --bounding-set=-all --inh-caps=-all" : "");
  }

  [[nodiscard]] bool set_attribute(const std::string& file, const char* name,
                                   const std::string& value) const {
    return setxattr(path(file).c_str(), name, value.data(), value.size(), 0) == 0;
  }

  /// Empty if there is none.
  [[nodiscard]] std::string attribute(const std::string& file, const char* name) const {
    std::array<char, 256> value{};
    const ssize_t size = getxattr(path(file).c_str(), name, value.data(), value.size());
    return {value.data(), size < 0 ? 0 : static_cast<std::size_t>(size)};
  }

  /// Runs each way to write the file, after a prefix, and checks that no other file is left.
  void check_written(const std::string& prefix, const std::string& file,
                     const std::string& seen_at) const {
    const std::string names = output("ls -AR");
    const std::string before = "set -f; " + prefix + " nttmul ";
    const std::string after = " -o " + file;
    for (const char* job :
         {"mul 6 7 --to hex", "calc 6*7 --to hex --verify", "mul 6 7 --to hex --scratch ."}) {
      write(seen_at, "older\n");
      output((before + job).append(after));
      BOOST_TEST(read(seen_at) == "0x2a\n", job);
      BOOST_TEST(output("ls -AR") == names);
    }
  }
};

/// Whether the machine lets the tests do something.
auto can(const char* script) {
  return precondition([script](auto) { return OldFile().run(script).status == 0; });
}

auto has_attribute(const char* name) {
  return precondition([name](auto) { return OldFile().set_attribute("r", name, private_acl()); });
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(output_file, OldFile)

BOOST_AUTO_TEST_CASE(a_descriptor_is_written_where_it_stands) {
  output("ln -s /dev/fd/1 link; ln -s /proc/self/fd folder");
  for (const std::string name : {"/dev/fd/1", "/proc/self/fd/1", "/proc/thread-self/fd/1", "link",
                                 "folder/1", "/dev/stderr 2>&1", "/proc/$$/fd/1"}) {
    BOOST_TEST(output("echo earlier >r; (exec >>r; exec sh -c 'nttmul mul 6 7 -o " + name +
                      "; echo later'); cat r") == "earlier\n42\nlater\n",
               name);
  }
  BOOST_TEST(output("{ echo a; nttmul mul 6 7 -o /dev/fd/1; echo b; } >r; cat r") == "a\n42\nb\n");
  BOOST_TEST(output("exec 3<>gone; rm gone; nttmul mul 6 7 -o /dev/fd/3; cat /dev/fd/3; ls") ==
             "42\nfolder\nlink\nr\n");
}

BOOST_AUTO_TEST_CASE(a_descriptor_that_is_not_open_for_writing_is_refused) {
  check_fails("nttmul mul 6 7 -o /dev/fd/3 3<r", "cannot write /dev/fd/3: Bad file descriptor");
  // The scratch file has that number by then.
  check_fails("nttmul mul 6 7 --to hex --scratch . -o /dev/fd/3 3>&-", "Bad file descriptor");
  BOOST_TEST(read("r") == "older\n");
}

BOOST_AUTO_TEST_CASE(an_operand_is_never_one_of_the_commands_own_descriptors) {
  for (const char* options : {"", "--scratch ."}) {
    for (const int number : {3, 4, 5}) {
      check_fails("nttmul mul @r @/dev/fd/" + std::to_string(number) +
                      " --from raw --to hex -o r 3<&- 4<&- 5<&- " + options,
                  "Bad file descriptor");
    }
  }
  BOOST_TEST(output("nttmul mul @/dev/fd/3 1 --from raw --to raw --scratch . 3<r") == "older\n");
}

BOOST_AUTO_TEST_CASE(a_closed_standard_stream_is_not_mistaken_for_the_output) {
  write("a", std::string("\0\0\0\1\5", 5));  // which earns a warning
  BOOST_TEST(output("nttmul mul @a 1 --from raw --to hex 2>&-") == "0x501000000\n");
  check_fails("nttmul mul @- 1 <&- 1<>r", "cannot read standard input");
}

BOOST_AUTO_TEST_CASE(the_owner_and_the_group_stay, *can("chown 65534 r")) {
  output("chown 65534:65533 r; chmod 640 r");
  check_written("", "r", "r");
  BOOST_TEST(output("stat -c %u:%g:%a r") == "65534:65533:640\n");
}

BOOST_AUTO_TEST_CASE(the_acl_stays, *has_attribute(access_acl)) {
  BOOST_REQUIRE(set_attribute("r", access_acl, private_acl()));
  check_written("$plain", "r", "r");
  BOOST_TEST(attribute("r", access_acl) == private_acl());
}

BOOST_AUTO_TEST_CASE(only_a_new_file_takes_the_acl_of_its_directory, *has_attribute(access_acl)) {
  BOOST_REQUIRE(set_attribute(".", "system.posix_acl_default", private_acl()));
  output("nttmul mul 6 7 -o r; nttmul mul 6 7 -o new");
  BOOST_TEST(attribute("r", access_acl) == "");
  BOOST_TEST(attribute("new", access_acl) == private_acl());
}

BOOST_AUTO_TEST_CASE(other_attributes_stay, *has_attribute("user.note")) {
  BOOST_REQUIRE(set_attribute("r", "user.note", "kept"));
  check_written("$plain", "r", "r");
  BOOST_TEST(attribute("r", "user.note") == "kept");
}

BOOST_AUTO_TEST_CASE(a_reader_of_a_plain_file_keeps_the_old_contents) {
  BOOST_TEST(output("exec 3<r; nttmul mul 6 7 -o r; cat - r <&3") == "older\n42\n");
}

BOOST_AUTO_TEST_CASE(every_hard_link_sees_the_result) {
  output("ln r other");
  check_written("", "r", "other");
  BOOST_TEST(output("nttmul mul @r @other -o r; cat other") == "1764\n");
}

BOOST_AUTO_TEST_CASE(another_users_file_stays_theirs, *can("chown 65534 r && $plain true")) {
  for (const std::string mode : {"777", "1777"}) {
    output("mkdir -p d; : >d/r; chmod 666 d/r; chown -R 65534:65534 d; chmod " + mode + " d");
    check_written("$plain", "d/r", "d/r");
    BOOST_TEST(output("stat -c %u:%g:%a d/r") == "65534:65534:666\n");
  }
  output("chmod 622 d/r");
  check_written("$plain", "d/r", "d/r");
}

BOOST_AUTO_TEST_CASE(the_directory_need_not_be_writable, *can("$plain true")) {
  output("mkdir d; : >d/r; chmod 555 d");
  check_written("TMPDIR=. $plain", "d/r", "d/r");
  check_fails("TMPDIR=missing $plain nttmul mul 6 7 -o d/r", "a temporary file for d/r in missing");
  check_fails("$plain nttmul mul 6 7 -o d/new", "cannot write d/new: Permission denied");
  output("chmod 755 d");
}

BOOST_AUTO_TEST_CASE(a_file_may_be_a_mount_point, *can("unshare -rm mount --bind r r")) {
  write("inside", "");
  check_written(R"(unshare -rm sh -c 'mount --bind r inside && exec "$@"' sh)", "inside", "r");
  BOOST_TEST(read("inside") == "");
}

BOOST_AUTO_TEST_CASE(a_file_that_cannot_be_restored_is_reported) {
  output("ln r other");
  check_fails("LD_PRELOAD=" NTTMUL_FAULTY_DISK " NTTMUL_TEST_FAULT=unsynced nttmul mul 6 7 -o r",
              "Input/output error; r was being written in place");
}

BOOST_AUTO_TEST_CASE(an_operand_is_read_once_its_lease_is_given_up) {
  const auto old_handler = std::signal(SIGIO, SIG_IGN);
  const int file = open(path("r").c_str(), O_RDWR | O_CLOEXEC);
  BOOST_REQUIRE(fcntl(file, F_SETLEASE, F_WRLCK) == 0);
  std::atomic<bool> ended = false;
  std::thread holder([&] {
    while (!ended && fcntl(file, F_GETLEASE) == F_WRLCK) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    close(file);
  });
  const Outcome outcome = run("nttmul mul @r 1 --from raw --to raw --scratch .");
  ended = true;
  holder.join();
  static_cast<void>(std::signal(SIGIO, old_handler));
  BOOST_TEST(outcome.out == "older\n", outcome.err);
}

// dd leaves its flags on the pipe.
BOOST_AUTO_TEST_CASE(a_non_blocking_pipe_is_waited_for) {
  const auto through_full_pipe = [&](const std::string& job) {
    return output("{ head -c 65536 /dev/zero; dd oflag=nonblock count=0 status=none; " + job +
                  "; } | { sleep 0.3; tail -c +65537; }");
  };
  for (const std::string job : {"nttmul calc 3^1000000", "nttmul ring '(X+1)^2000'", "nttmul info",
                                "nttmul mul 1 x 2>&1 || true"}) {
    const std::string expected = output(job);
    BOOST_TEST(!expected.empty());
    BOOST_TEST((through_full_pipe(job) == expected), job);
  }
  BOOST_TEST(output("{ sleep 0.3; echo 6; } | "
                    "{ dd iflag=nonblock count=0 status=none; nttmul mul @- 7; }") == "42\n");
}

BOOST_AUTO_TEST_SUITE_END()
