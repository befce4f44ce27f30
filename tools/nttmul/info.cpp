// nttmul info
#include <climits>
#include <iostream>
#include <nttmul/disk.hpp>

#include "commands.hpp"
#include "cores.hpp"
#include "process.hpp"

namespace nttmul::command {

int info() {
  const std::string_view name = backend();
  const unsigned count = default_threads();
  std::cout << "version      " << version() << '\n'
            << "back end     " << name << '\n'
            << "threads      " << count << " (cores: " << cores() << ")\n"
            << "GMP          " << gmp_version << '\n'
            << "accelerator  " << accelerator().value_or("not built").string() << '\n'
            << "limits       " << max_limbs << " limbs of 64 bits in two operands together\n"
            << "             " << INT_MAX << " limbs in an mpz_t, and so in this command\n"
            << "             " << max_staged_limbs << " limbs in two operands with --scratch\n";
  return exit_success;
}

}  // namespace nttmul::command
