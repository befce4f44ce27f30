// A shell that has the real executable on its path.
#pragma once

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <cstdlib>
#include <string>

#include "command/shell.hpp"
#include "support/limbs.hpp"
#include "support/memory_limit.hpp"

namespace nttmul::test {

struct Command : Shell {
  Command() { define("PATH", std::string(NTTMUL_COMMAND_DIRECTORY ":") + std::getenv("PATH")); }

  void check_fails(const std::string& script, const std::string& message) const {
    const Outcome outcome = run(script);
    BOOST_TEST_INFO(script);
    BOOST_TEST(outcome.status == 2);
    BOOST_TEST(outcome.out == "");
    check_contains(outcome.err, message);
  }

  /// The memory limit that the error of a script names.
  [[nodiscard]] std::size_t named_limit(const std::string& script) const {
    return least_in(run(script).err);
  }

  /// Saves a random number, and returns it.
  mpz_class save(const std::string& file, std::size_t limbs, int base = 10) const {
    mpz_class value = to_mpz(random_limbs(limbs));
    write(file, value.get_str(base) + '\n');
    return value;
  }
};

}  // namespace nttmul::test
