// What the subcommands ask of their own process.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace nttmul::command {

/// The library uses no more, whatever it is asked for.
inline constexpr unsigned most_threads = 1024;

/// What `mul`, `calc` and `ring` use unless told: NTTMUL_THREADS if it is set, or else cores().
unsigned default_threads();

/// The libnttmul-gmp.so that this process has loaded. It has its own copy of the library, and
/// takes its settings from the environment at the process's first product.
std::optional<std::filesystem::path> accelerator();

void set_variable(const char* name, const std::string& value);

/// Keeps malloc from reserving 64 MiB of address space for each thread.
void share_one_heap();

/// Makes GMP throw std::bad_alloc where it would abort.
void make_gmp_throw();

}  // namespace nttmul::command
