// The command line of nttmul-mpi.
#include <CLI/CLI.hpp>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <optional>
#include <sstream>

#include "commands.hpp"
#include "multiply.hpp"
#include "options.hpp"
#include "signals.hpp"
#include "staged/disk/links.hpp"
#include "streams.hpp"

namespace nttmul::command {
namespace {

/// Null if the command line asks only for a text, which is then in `text`.
std::optional<SpreadArguments> parse(int argc, char** argv, std::ostream& text) {
  SpreadArguments arguments;
  CLI::App app("Multiply two huge integers across the ranks of an MPI job.", "nttmul-mpi");
  app.set_version_flag("--version", "nttmul-mpi " + std::string(version()));
  app.add_option("A", arguments.a, "A file of raw little-endian bytes")->required();
  app.add_option("B", arguments.b, "Likewise")->required();
  app.add_option("-o,--output", arguments.output, "Replace FILE once the result is complete")
      ->required()
      ->type_name("FILE");
  add_threads(app, arguments.options.threads,
              "The most threads in each rank (default: NTTMUL_THREADS, or 1)");
  add_memory(app, arguments.options.memory_limit,
             "The most memory in each rank besides its blocks, as in 2G");
  app.footer(
      "Every rank must see the three files. The product is always verified, and read back.\n"
      "Open MPI may bind a rank to one core; for threads, give mpirun --bind-to none.\n"
      "Example:\n"
      "  mpirun -n 4 nttmul-mpi a.bin b.bin -o r.bin");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) {
      throw Error(NTTMUL_ERROR_ARGUMENT, error.what() + std::string("; see --help"));
    }
    app.exit(error, text);
    return std::nullopt;
  }
  if (arguments.a == "-" || arguments.b == "-" || arguments.output == "-") {
    throw Error(NTTMUL_ERROR_ARGUMENT, "the ranks need files, not standard input or output");
  }
  if (detail::follow_links(arguments.output).is_descriptor) {
    throw Error(NTTMUL_ERROR_ARGUMENT,
                "the ranks need files, and " + arguments.output + " is a descriptor");
  }
  require_inherited(arguments.a);
  require_inherited(arguments.b);
  return arguments;
}

/// The same on every rank. Only rank 0 prints.
int run_rank(int argc, char** argv) {
  const detail::Group world(MPI_COMM_WORLD);
  std::ostringstream text;
  int status = exit_success;
  try {
    std::optional<SpreadArguments> arguments;
    world.together([&] { arguments = parse(argc, argv, text); });
    bool works = arguments.has_value();
    world.broadcast(works);
    world.together([&] {
      if (works != arguments.has_value()) {
        throw Error(NTTMUL_ERROR_ARGUMENT, "the ranks have different command lines");
      }
    });
    if (arguments) {
      multiply_files(world, *arguments);
    }
  } catch (const std::exception& error) {
    text << "nttmul-mpi: " << error.what() << '\n';
    status = exit_error;
  }
  if (world.rank() == 0) {
    (status == exit_success ? std::cout : std::cerr) << text.str() << std::flush;
  }
  return status;
}

}  // namespace
}  // namespace nttmul::command

int main(int argc, char** argv) {
  // Open MPI's other ways to share a file pointer, which is not used, put files beside the data.
  setenv("OMPI_MCA_sharedfp", "sm", 0);
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  nttmul::command::survive_failed_writes();
  nttmul::command::use_patient_streams();
  const int status = nttmul::command::run_rank(argc, argv);
  MPI_Finalize();
  return status;
}
