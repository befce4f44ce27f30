// The real executable, run as its users run it.
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <cstdlib>
#include <nttmul/nttmul.hpp>
#include <string>

#include "command/shell.hpp"
#include "support/limbs.hpp"

using namespace nttmul::test;

namespace {

struct Command : Shell {
  Command() { define("PATH", std::string(NTTMUL_COMMAND_DIRECTORY ":") + std::getenv("PATH")); }

  void check_fails(const std::string& script, const std::string& message) const {
    const Outcome outcome = run(script);
    BOOST_TEST_INFO(script);
    BOOST_TEST(outcome.status == 2);
    BOOST_TEST(outcome.out == "");
    check_contains(outcome.err, message);
  }

  /// Saves a random number, and returns it.
  mpz_class save(const std::string& file, std::size_t limbs, int base = 10) const {
    mpz_class value = to_mpz(random_limbs(limbs));
    write(file, value.get_str(base) + '\n');
    return value;
  }
};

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

  /// What was shown, up to a line "end".
  [[nodiscard]] std::string shown() const {
    std::string text;
    std::array<char, 4096> block{};
    while (!text.ends_with("end\r\n")) {
      const ssize_t size = ::read(screen_, block.data(), block.size());
      BOOST_REQUIRE(size > 0);
      text.append(block.data(), size);
    }
    return text.substr(0, text.size() - 5);
  }

 private:
  int screen_;
  int held_ = -1;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(command, Command)

BOOST_AUTO_TEST_CASE(operands_come_from_arguments_files_and_standard_input) {
  write("a", "-12\r\n");
  BOOST_TEST(output("nttmul mul 123456789 987654321") == "121932631112635269\n");
  BOOST_TEST(output("nttmul mul -1,000 -0x10") == "16000\n");
  BOOST_TEST(output("nttmul mul --to hex -- \u22123 +010") == "-0x1e\n");
  BOOST_TEST(output("nttmul mul -5 0") == "0\n");
  BOOST_TEST(output("echo 3 | nttmul mul @a @-") == "-36\n");
  BOOST_TEST(output("echo 1 2 | nttmul mul @- @- --join") == "144\n");
  BOOST_TEST(output("nttmul mul ff 10 --from hex") == "4080\n");
  BOOST_TEST(output("nttmul mul 256 3 --to raw | nttmul mul @- 10 --from raw") == "7680\n");
}

BOOST_AUTO_TEST_CASE(large_products_match_gmp_under_every_option) {
  const mpz_class a = save("a", 20'000);
  const std::string expected = mpz_class(a * save("b", 13'000)).get_str() + '\n';
  for (const std::string options : {"", "--threads 3 --verify", "--threads 1 --memory 600K"}) {
    const Outcome outcome = run("nttmul mul @a @b " + options);
    BOOST_TEST((outcome.out == expected), options);
    BOOST_TEST(outcome.err == "");
  }
  check_fails("nttmul mul @a @b --memory 1k", "limit");
}

BOOST_AUTO_TEST_CASE(errors_name_their_cause_and_exit_with_2) {
  write("half.txt", "\n1.5\n");
  check_fails("nttmul mul @half.txt 2", "half.txt:2:2: '.'");
  check_fails("nttmul mul 2 half.txt", "write @half.txt");
  check_fails("nttmul mul 2 1e9", "second operand:1:2: exponents");
  check_fails("nttmul mul @missing 2", "cannot read missing: No such file");
  check_fails("nttmul mul @. 2", "directory");
  check_fails("nttmul mul @- 2", "standard input:1:1");
  check_fails("nttmul mul -1 2 --to raw", "negative");
  check_fails("nttmul mul 1 2 --to octal", "decimal,hex,raw");
  check_fails("nttmul mul 1 2 --threads 0", "--threads");
  for (const std::string size : {"0", "-1", "1.5G", "2X", "99999999999E"}) {
    check_fails("nttmul mul 1 2 --memory " + size, "--memory");
  }
  check_fails("nttmul mul 1", "B is required");
  check_fails("nttmul mul 1 2 3", "not expected");
  check_fails("nttmul", "Usage");
  check_fails("nttmul multiply", "multiply");
  check_fails("nttmul compare 0", "from 1 to");
  check_fails("nttmul compare 99999999999999999999", "from 1 to");
  check_fails("nttmul run --", "name a program");
  check_fails("NTTMUL_BACKEND=abacus nttmul mul 1 2", "portable");
  check_fails("NTTMUL_THREADS=many nttmul info", "NTTMUL_THREADS");
}

BOOST_AUTO_TEST_CASE(an_output_file_keeps_its_mode_and_links_and_may_be_an_operand) {
  BOOST_TEST(output("umask 027; nttmul mul 6 7 -o r; stat -c %a r; cat r") == "640\n42\n");
  output("chmod 604 r; ln -s r link; nttmul mul @r 2 -o link; test -L link");
  BOOST_TEST(output("stat -c %a r; cat r; ls -A") == "604\n84\nlink\nr\n");
  BOOST_TEST(output("mkfifo pipe; nttmul mul 2 3 -o pipe & cat pipe; test -p pipe") == "6\n");
  BOOST_TEST(output("nttmul mul 2 3 -o /dev/stdout >>r; cat r") == "84\n6\n");
  check_fails("nttmul mul 2 3 -o missing/r", "cannot write missing/r: No such file");
}

BOOST_AUTO_TEST_CASE(a_failed_write_is_an_error_that_leaves_the_old_file) {
  save("a", 10'000);
  write("r", "old");
  check_fails("ulimit -f 8; nttmul mul @a @a -o r", "cannot write r: File too large");
  check_fails("nttmul mul @a 1.5 -o r", "fraction");
  BOOST_TEST(output("ls -A; cat r") == "a\nr\nold");
  check_fails("nttmul mul 2 3 >/dev/full", "No space left");
  check_fails("nttmul info >/dev/full", "cannot write standard output");
  check_contains(run("(nttmul mul @a @a; echo status $? >&2) | true").err, "Broken pipe\nstatus 2");
}

BOOST_AUTO_TEST_CASE(a_signal_leaves_no_partial_file) {
  write("r", "old");
  output("mkfifo pipe");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // Opening the pipe returns once nttmul, with its output open, waits for the operand.
    const Outcome outcome = run("(exec 3>pipe; ls -A >../seen; kill -" + std::to_string(signal) +
                                " $$) & exec nttmul mul @pipe 2 -o r");
    BOOST_TEST(outcome.status == -signal);
    check_contains(read("../seen"), ".nttmul-");
    BOOST_TEST(output("ls -A; cat r") == "pipe\nr\nold");
  }
}

BOOST_AUTO_TEST_CASE(running_out_of_memory_is_an_error,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  check_fails("ulimit -v 200000; nttmul compare 4000000000 >/dev/null", "out of memory");
}

BOOST_AUTO_TEST_CASE(slow_work_shows_progress_on_a_terminal_only) {
  const Terminal terminal;
  define("terminal", terminal.path());
  output(R"(
    mkfifo seen unseen
    nttmul mul @seen 2 2>"$terminal" >r &
    nttmul mul @unseen 2 2>log >/dev/null &
    exec 3>seen 4>unseen; sleep 2; echo 21 >&3; echo 21 >&4; exec 3>&- 4>&-
    wait; echo end >"$terminal")");
  const std::string shown = terminal.shown();
  check_contains(shown, "reading (");
  BOOST_TEST(shown.ends_with("\r\033[K"));
  BOOST_TEST(read("r") == "42\n");
  BOOST_TEST(read("log") == "");
}

BOOST_AUTO_TEST_CASE(compare_reports_both_times_on_one_thread) {
  const Outcome outcome = run("NTTMUL_VERBOSE=1 NTTMUL_THREADS=5 nttmul compare 1,000,000");
  BOOST_TEST(outcome.status == 0);
  for (const char* part : {"back end  ", "threads   1\n", "1000000 bits", "mpz_mul ", "nttmul ",
                           "speed-up ", "the products are equal"}) {
    check_contains(outcome.out, part);
  }
  if (NTTMUL_ACCELERATOR) {
    check_contains(outcome.err, "took over 0 products");
  }
  check_contains(output("nttmul compare 1 --threads 2"), "threads   2\n");
}

BOOST_AUTO_TEST_CASE(compare_without_a_size_prints_a_table) {
  const std::string table = output("nttmul compare | head -n 6");
  for (const char* part : {"speed-up\n", " 100 ", " 1000 ", " 10000 "}) {
    check_contains(table, part);
  }
}

BOOST_AUTO_TEST_CASE(the_command_describes_itself) {
  BOOST_TEST(output("nttmul --version") == "nttmul " + std::string(nttmul::version()) + '\n');
  check_contains(output("nttmul --help"), "Examples:");
  check_contains(output("nttmul mul --help"), "nttmul mul @a.txt @b.txt");
  check_contains(output("nttmul run --help"), "nttmul run -- gp");
  const std::string info = output("NTTMUL_BACKEND=portable NTTMUL_THREADS=7 nttmul info");
  check_contains(info, "back end     portable\nthreads      7 ");
  check_contains(info, std::to_string(nttmul::max_limbs));
  check_contains(output("nttmul info"),
                 "threads      " + output("printf %s $(env -i nproc)") + ' ');
}

BOOST_AUTO_TEST_SUITE_END()
