// The command line of nttmul.
#include <CLI/CLI.hpp>
#include <exception>
#include <iostream>

#include "commands.hpp"

namespace nttmul::command {
namespace {

// Each add_ function declares a subcommand's options and a callback that sets `status`, as in
//   auto arguments = std::make_shared<MulArguments>();
//   CLI::App* command = app.add_subcommand("mul", "Print the product of two integers");
//   command->add_option("A", arguments->a)->required();
//   command->callback([arguments, &status] { status = mul(*arguments); });

int dispatch(int argc, char** argv) {
  CLI::App app("Exact products of huge integers.", "nttmul");
  int status = exit_success;
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_success : exit_error;
  }
  return status;
}

}  // namespace
}  // namespace nttmul::command

int main(int argc, char** argv) {
  try {
    return nttmul::command::dispatch(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "nttmul: " << error.what() << '\n';
  }
  return nttmul::command::exit_error;
}
