// The command line of nttmul.
#include <CLI/CLI.hpp>
#include <exception>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <new>
#include <nttmul/nttmul.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "commands.hpp"
#include "options.hpp"
#include "process.hpp"
#include "signals.hpp"
#include "spelling.hpp"
#include "streams.hpp"
#include "trials.hpp"

namespace nttmul::command {
namespace {

void add_format(CLI::App& command, const std::string& name, Format& format,
                const std::string& description) {
  static const std::map<std::string, Format> formats{{"decimal", Format::decimal},
                                                     {"hex", Format::hex},
                                                     {"raw", Format::raw},
                                                     {"gmp", Format::gmp}};
  command
      .add_option_function<std::string>(
          name, [&format](const std::string& value) { format = formats.at(value); }, description)
      ->check(CLI::IsMember(formats).description(""))
      ->type_name("FORMAT");
}

void add_job(CLI::App& command, JobArguments& arguments, const std::string& verified) {
  add_format(command, "--from", arguments.from,
             "decimal (the default; 0x still means hex), hex, raw (little-endian bytes) or gmp (as "
             "mpz_out_raw writes)");
  add_format(command, "--to", arguments.to, "decimal (the default), hex, raw or gmp");
  command.add_option("-o,--output", arguments.output, "Replace FILE once the result is complete")
      ->type_name("FILE");
  add_threads(command, arguments.threads, "The most threads (default: all cores)");
  add_memory(command, arguments.memory, "The most memory for the arithmetic, as in 2G");
  command.add_flag("--verify", arguments.verify, verified);
  command.add_flag("--join", arguments.join,
                   "Read digits separated by spaces or line breaks as one number");
}

/// As "--verbose" does, which would otherwise be a variable with two signs.
bool looks_like_an_option(std::string_view word) {
  const std::string_view name = word.substr(0, word.find('='));
  return name.starts_with("--") && name.size() > 3 && name[2] >= 'a' &&
         name.find_first_not_of("-x0123456789") != name.npos &&
         name.find_first_not_of("-abcdefghijklmnopqrstuvwxyz0123456789") == name.npos;
}

/// The only positional argument. CLI11 takes one such as "-X + 1" for an unknown option, so `run`
/// is called once it has been found among those.
void add_expression(CLI::App& command, std::string& expression, const std::string& description,
                    const std::function<void()>& run) {
  const CLI::Option* text = command.add_option("EXPRESSION", expression, description);
  command.allow_extras();
  command.callback([text, run, &command, &expression] {
    std::vector<std::string> words = command.remaining();
    std::erase(words, "--");
    if (words.size() + text->count() != 1) {
      throw CLI::ValidationError(command.get_name() +
                                 " takes one EXPRESSION, in quotes, and the options in --help");
    }
    if (!words.empty()) {
      expression = words.front();
      if (looks_like_an_option(expression)) {
        throw CLI::ExtrasError(words);
      }
    }
    run();
  });
}

void add_mul(CLI::App& app, int& status) {
  const auto arguments = std::make_shared<MulArguments>();
  CLI::App& command = *app.add_subcommand("mul", "Print the product of two integers");
  command.add_option("A", arguments->a, "A decimal or 0x number, @FILE, or @- for standard input")
      ->required();
  command.add_option("B", arguments->b, "Likewise")->required();
  add_job(command, *arguments,
          "Check the result, and the file that -o writes, modulo random primes");
  command
      .add_option_function<std::string>(
          "--scratch", [arguments](const std::string& path) { arguments->scratch = path; },
          "Work on disk in DIR, for raw, gmp or hex files larger than memory; --memory then bounds "
          "the "
          "whole job")
      ->type_name("DIR");
  command.footer(
      "Examples:\n"
      "  nttmul mul -1,234,567 0xff\n"
      "  nttmul mul @a.txt @b.txt -o product.txt --verify\n"
      "  nttmul mul @a.bin @b.bin --from raw --to hex --memory 2G\n"
      "  nttmul mul @a.bin @b.bin --from raw --to raw -o r.bin --scratch /var/tmp --memory 256M\n"
      "  echo '3^100000' | bc | nttmul mul @- @-");
  command.callback([arguments, &status] { status = mul(*arguments); });
}

void add_calc(CLI::App& app, int& status) {
  const auto arguments = std::make_shared<CalcArguments>();
  CLI::App& command = *app.add_subcommand("calc", "Print the value of an integer expression");
  add_expression(command, arguments->expression,
                 "Integers and @FILEs with + - * / % ^ ! ( ) sqrt(a) gcd(a,b) powmod(a,e,m)",
                 [arguments, &status] { status = calc(*arguments); });
  add_job(command, *arguments,
          "Check * / % ^ ! sqrt, decimal conversion and -o's file modulo random primes");
  command.footer(
      "Division and sqrt round towards zero. Constants are decimal or 0x; --from is for files.\n"
      "A file's name ends at a space, at ')' or, in a function, at a comma; or write @\"NAME\".\n"
      "@- is standard input.\n"
      "Examples:\n"
      "  nttmul calc '2^136279841-1' -o prime.txt\n"
      "  nttmul calc 'sqrt(2 * 10^2000)'\n"
      "  nttmul calc '(10^6)! % (10^6 + 3)' --verify\n"
      "  nttmul calc '@a.txt / gcd(@a.txt, @b.txt)' --to hex");
}

void add_compare(CLI::App& app, int& status) {
  const auto arguments = std::make_shared<CompareArguments>();
  CLI::App& command =
      *app.add_subcommand("compare", "Check and time a product, or another operation, against GMP");
  command.add_option_function<std::string>(
      "BITS", [arguments](const std::string& bits) { arguments->bits = bits; },
      "The size of each random operand; without it, a table across sizes");
  std::vector<std::string> names;
  std::string list;
  for (const Trial& trial : trials()) {
    list += names.empty() ? ": " : ", ";
    list += names.emplace_back(trial.name);
  }
  command.add_option("--operation", arguments->operation, "What to time (default: mul)" + list)
      ->check(CLI::IsMember(names).description(""))
      ->type_name("NAME");
  add_threads(command, arguments->threads, "The most threads (default: 1, as GMP)");
  command.footer(
      "Examples:\n"
      "  nttmul compare 100,000,000\n"
      "  nttmul compare --operation to-decimal");
  command.callback([arguments, &status] { status = compare(*arguments); });
}

void add_ring(CLI::App& app, int& status) {
  const auto arguments = std::make_shared<RingArguments>();
  CLI::App& command = *app.add_subcommand("ring", "Decide a polynomial identity, or expand");
  add_expression(
      command, arguments->expression,
      "A polynomial in one variable, or two joined by =; or @FILE, or @- for standard input",
      [arguments, &status] { status = ring(*arguments); });
  command
      .add_option("--method", arguments->method, "ntt (the default), or interval as in the paper")
      ->check(CLI::IsMember({"ntt", "interval"}).description(""))
      ->type_name("METHOD");
  command.add_option("--precision", arguments->precision, "Fix the precision of the intervals")
      ->check(CLI::Range(2, 1 << 28).description(""))
      ->type_name("BITS");
  add_threads(command, arguments->threads, "The most threads (default: all cores)");
  add_memory(command, arguments->memory, "The limit on the results' estimated size (default: 1G)");
  command.footer(
      "Exits with 0 if the identity holds, 1 if it fails, and 2 on an error.\n"
      "Examples:\n"
      "  nttmul ring \"(X-1)*(X+1) = X^2-1\"\n"
      "  nttmul ring \"(n+1)^100000\" --memory 4G\n"
      "  nttmul ring \"(2x + 1)^10\" --method interval");
}

void add_info(CLI::App& app, int& status) {
  app.add_subcommand("info", "Show the back end, the threads and the limits")->callback([&status] {
    status = info();
  });
}

/// `program` is null if the command line names none.
void add_run(CLI::App& app, char* const* program) {
  const auto arguments = std::make_shared<RunArguments>(RunArguments{.program = program});
  CLI::App& command =
      *app.add_subcommand("run", "Run an unchanged GMP program with nttmul's products");
  // Only for the help and the errors.
  const CLI::Option* stray =
      command.add_option("PROGRAM", "The program and its arguments, after the options or --")
          ->required(program == nullptr);
  add_threads(command, arguments->threads,
              "The most threads for a product (default: NTTMUL_THREADS, or 1)");
  command.add_flag("--preload-gmp", arguments->preload_gmp,
                   "Load GMP at the start, as PHP needs; may displace the program's own copy");
  command.footer(
      "Only code that calls a shared GMP gains. In Python that is gmpy2, not the built-in int.\n"
      "Adds the accelerator to LD_PRELOAD, before any GMP there, and verify_asan_link_order=0 to\n"
      "ASAN_OPTIONS, so that a program built with -fsanitize=address starts.\n"
      "Examples:\n"
      "  NTTMUL_VERBOSE=1 nttmul run -- gp -q script.gp\n"
      "  nttmul run --threads 4 python3 uses_gmpy2.py\n"
      "  nttmul run --preload-gmp php script.php");
  command.callback([arguments, stray] {
    if (stray->count() != 0) {
      throw CLI::ValidationError("write nttmul run [OPTIONS] -- PROGRAM [ARGS...]");
    }
    run(*arguments);
  });
}

/// Throws, with the nearest name, if there is none of that name.
const CLI::App& subcommand_named(const CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (names.emplace_back(command->get_name()) == word) {
      return *command;
    }
  }
  throw CLI::ValidationError("unknown subcommand '" + word + "'; did you mean '" +
                             nearest_name(word, names) + "'? nttmul help lists them all.");
}

void add_help(CLI::App& app) {
  const auto topic = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("help", "Show this text, or a subcommand's options");
  command.add_option("SUBCOMMAND", *topic, "Such as mul");
  command.callback([topic, &app] {
    // App::help would show the help of this subcommand, as the one that was chosen.
    const CLI::App& subject = topic->empty() ? app : subcommand_named(app, *topic);
    std::cout << app.get_formatter()->make_help(
        &subject, topic->empty() ? "nttmul" : "nttmul " + *topic, CLI::AppFormatMode::Normal);
  });
}

struct CommandLine {
  int own_words;
  char* const* program = nullptr;  ///< the rest, if `run` is given any
};

/// Keeps the program of `run` from CLI11, which would rewrite arguments such as "[1,2]".
CommandLine split(int argc, char** argv) {
  if (argc > 1 && std::string_view(argv[1]) == "run") {
    for (int at = 2; at < argc; ++at) {
      const std::string_view word = argv[at];
      if (word == "--") {
        return {at, argv + at + 1};
      }
      if (!word.starts_with('-')) {
        return {at, argv + at};
      }
      if (word == "--threads") {  // the only option with a value
        ++at;
      }
    }
  }
  return {argc};
}

int dispatch(int argc, char** argv) {
  const CommandLine line = split(argc, argv);
  CLI::App app("Exact arithmetic on huge integers.", "nttmul");
  app.set_version_flag("--version", "nttmul " + std::string(version()));
  app.require_subcommand(0, 1);
  app.failure_message([](const CLI::App* failed, const CLI::Error& error) {
    return "nttmul: " + CLI::FailureMessage::simple(failed, error);
  });
  int status = exit_success;
  add_mul(app, status);
  add_calc(app, status);
  add_compare(app, status);
  add_ring(app, status);
  add_info(app, status);
  add_run(app, line.program);
  add_help(app);
  app.footer(
      "Examples:\n"
      "  nttmul mul 123456789 987654321\n"
      "  nttmul mul @a.txt @b.txt -o product.txt\n"
      "  nttmul calc '2^136279841-1' -o prime.txt\n"
      "  nttmul compare 100000000\n"
      "  nttmul ring \"(X-1)*(X+1) = X^2-1\"\n"
      "  nttmul run -- gp -q script.gp\n"
      "For a subcommand's options: nttmul help SUBCOMMAND");
  try {
    if (argc > 1 && argv[1][0] != '-') {
      subcommand_named(app, argv[1]);
    }
    app.parse(line.own_words, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_success : exit_error;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_error;
  }
  return status;
}

}  // namespace
}  // namespace nttmul::command

int main(int argc, char** argv) {
  using namespace nttmul::command;
  try {
    survive_failed_writes();
    use_patient_streams();
    make_gmp_throw();
    const int status = dispatch(argc, argv);
    flush_standard_output();
    return status;
  } catch (const std::bad_alloc&) {
    std::cerr << "nttmul: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "nttmul: " << error.what() << '\n';
  }
  return exit_error;
}
