// The subcommands. Each is a struct of arguments and a function, declared here and defined in a
// file of its own, and an add_ function in main.cpp. Only main.cpp includes CLI11, which is slow
// to compile.
//
// A subcommand returns its exit status. It reports an error by throwing: main prints the message
// and exits with exit_error. main also checks that std::cout was written in full.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "job.hpp"

namespace nttmul::command {

inline constexpr int exit_success = 0;
inline constexpr int exit_false = 1;  ///< the answer to the question asked is no
inline constexpr int exit_error = 2;

struct MulArguments : JobArguments {
  std::string a;
  std::string b;
  std::optional<std::string> scratch;
};
int mul(const MulArguments& arguments);
int mul_on_disk(const MulArguments& arguments);

/// Throws if the format cannot hold the sign or the size of the product.
void require_printable_product(Format format, bool negative, std::size_t least_bytes);

struct CalcArguments : JobArguments {
  std::string expression;
};
int calc(const CalcArguments& arguments);

struct CompareArguments {
  std::optional<std::string> bits;
  std::string operation = "mul";  ///< the name of one of trials()
  unsigned threads = 1;
};
int compare(const CompareArguments& arguments);

struct RingArguments {
  std::string expression;
  std::string method = "ntt";
  std::optional<long> precision;
  std::size_t memory = 0;  ///< 0 is the default limit of the method
  unsigned threads = 0;    ///< 0 is default_threads()
};
int ring(const RingArguments& arguments);

int info();

struct RunArguments {
  char* const* program = nullptr;  ///< its name and its arguments, which end with a null pointer
  unsigned threads = 0;            ///< 0 leaves NTTMUL_THREADS as it is
  bool preload_gmp = false;
};
/// Becomes the program.
[[noreturn]] void run(const RunArguments& arguments);

}  // namespace nttmul::command
