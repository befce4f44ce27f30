#include "command/shell.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace nttmul::test {

Shell::Shell() {
  std::string name = std::filesystem::temp_directory_path() / "nttmul-test-XXXXXX";
  BOOST_REQUIRE(mkdtemp(name.data()) != nullptr);
  root_ = name;
  std::filesystem::create_directory(root_ / "work");
  define("root", name);
  prelude_ += R"(
    cd "$root/work" && exec </dev/null >../out 2>../err
    unset NTTMUL_ACCELERATE NTTMUL_BACKEND NTTMUL_THREADS NTTMUL_VERBOSE
    export ASAN_OPTIONS="$ASAN_OPTIONS:verify_asan_link_order=0"
  )";
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

void Shell::define(const std::string& name, std::string_view value) {
  prelude_ += name + "='";
  for (const char c : value) {
    prelude_ += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  }
  prelude_ += "'\n";
}

Outcome Shell::run(const std::string& script) const {
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  std::string text = prelude_ + script;
  const std::array<char*, 4> arguments{shell.data(), flag.data(), text.data(), nullptr};
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t child = 0;
  const int error =
      posix_spawn(&child, shell.c_str(), nullptr, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  int status = 0;
  BOOST_REQUIRE(error == 0 && waitpid(child, &status, 0) == child);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read("../out"),
          read("../err")};
}

std::string Shell::output(const std::string& script) const {
  const Outcome outcome = run(script);
  BOOST_REQUIRE_MESSAGE(outcome.status == 0,
                        script << "\nended with " << outcome.status << ": " << outcome.err);
  return outcome.out;
}

void Shell::write(const std::string& file, std::string_view bytes) const {
  BOOST_REQUIRE(std::ofstream(path(file), std::ios::binary) << bytes << std::flush);
}

std::string Shell::read(const std::string& file) const {
  const std::ifstream in(path(file), std::ios::binary);
  BOOST_REQUIRE_MESSAGE(in.is_open(), "there is no " << file);
  std::ostringstream bytes;
  bytes << in.rdbuf();
  return bytes.str();
}

void check_contains(const std::string& text, const std::string& part) {
  BOOST_CHECK_MESSAGE(text.find(part) != std::string::npos,
                      "\"" << part << "\" is not in \"" << text << '"');
}

}  // namespace nttmul::test
