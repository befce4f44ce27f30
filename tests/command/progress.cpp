// The progress line. A command waits on a pipe until its line appears, and from then on every
// change of percentage is drawn, so nothing here depends on speed.
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <regex>
#include <string>

#include "command/command.hpp"

using namespace nttmul::test;

namespace {

/// A pseudo-terminal, from the side of the person who watches it.
class Terminal {
 public:
  Terminal() : screen_(posix_openpt(O_RDWR | O_NOCTTY)) {
    BOOST_REQUIRE(screen_ >= 0 && grantpt(screen_) == 0 && unlockpt(screen_) == 0);
    held_ = open(path().c_str(), O_RDWR | O_NOCTTY);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() {
    close(held_);
    close(screen_);
  }

  [[nodiscard]] std::string path() const { return ptsname(screen_); }

  /// Waits for `text` to appear, and returns all that has been shown.
  const std::string& wait_for(const std::string& text) {
    std::array<char, 4096> block{};
    while (shown_.find(text) == std::string::npos) {
      const ssize_t size = ::read(screen_, block.data(), block.size());
      BOOST_REQUIRE(size > 0);
      shown_.append(block.data(), size);
    }
    return shown_;
  }

 private:
  int screen_;
  int held_ = -1;
  std::string shown_;
};

struct Watched : Command {
  /// What the terminal shows of a command that reads `pipe`, which is fed the file `a`.
  std::string watch(const std::string& command) {
    Terminal terminal;
    define("terminal", terminal.path());
    output("mkfifo pipe; (" + command + R"( 2>"$terminal" >r; echo "end $?" >"$terminal") &)");
    terminal.wait_for("reading (");
    output("cat a >pipe &");
    std::string shown = terminal.wait_for("\r\n");
    BOOST_TEST(shown.ends_with("\r\033[Kend 0\r\n"), shown);
    return shown;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(progress, Watched)

BOOST_AUTO_TEST_CASE(mul_shows_a_percentage_for_each_phase) {
  const mpz_class a = save("a", 20'000);
  const std::string shown = watch("nttmul mul @pipe @pipe");
  for (const char* part : {"reading 100% (", "multiplying 100% (", "converting 100% ("}) {
    check_contains(shown, part);
  }
  BOOST_TEST((read("r") == mpz_class(a * a).get_str() + '\n'));
}

BOOST_AUTO_TEST_CASE(a_product_on_disk_shows_its_pass_and_the_time_left) {
  save("a", 200'000, 16);
  const std::string shown =
      watch("nttmul mul @pipe @pipe --from hex --to raw --scratch . --memory 4M");
  for (const char* pass : {"1 of 3, transforming", "2 of 3, multiplying", "3 of 3, recombining"}) {
    const std::regex line(std::string("pass ") + pass + R"( \d+% \(\d+ s, \d+ (s|min) left\))");
    BOOST_TEST(std::regex_search(shown, line), pass << " is not in " << shown);
  }
}

BOOST_AUTO_TEST_CASE(calc_names_each_large_operation) {
  save("a", 20'000);
  const std::string shown = watch("nttmul calc 'sqrt(@pipe ^ 3) / 20000!'");
  for (const char* phase : {"reading", "power", "sqrt", "factorial", "dividing", "converting"}) {
    check_contains(shown, phase + std::string(" 100% ("));
  }
}

BOOST_AUTO_TEST_CASE(ring_shows_a_percentage_for_each_phase) {
  write("a", "(X + " + std::string(100'000, '7') + ")^2");
  const std::string shown = watch("nttmul ring @pipe");
  for (const char* part : {"reading 100% (", "multiplying 100% (", "converting 100% ("}) {
    check_contains(shown, part);
  }
}

BOOST_AUTO_TEST_CASE(nothing_is_shown_off_a_terminal) {
  const Outcome outcome = run("(sleep 2; echo 21) | nttmul mul @- 2");
  BOOST_TEST(outcome.out == "42\n");
  BOOST_TEST(outcome.err == "");
}

BOOST_AUTO_TEST_SUITE_END()
