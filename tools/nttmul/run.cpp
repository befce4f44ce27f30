// nttmul run
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <system_error>

#include "commands.hpp"
#include "process.hpp"

namespace nttmul::command {
namespace {

void append_to_list(const char* variable, const std::string& entry) {
  const char* list = std::getenv(variable);
  set_variable(variable, list == nullptr || *list == '\0' ? entry : list + (':' + entry));
}

}  // namespace

void run(char* const* program) {
  if (*program == nullptr) {
    throw std::runtime_error("name a program: nttmul run -- PROGRAM [ARGS...]");
  }
  const auto library = accelerator();
  if (!library) {
    throw std::runtime_error("built without the accelerator; configure with -Daccelerator=enabled");
  }
  if (library->string().find(' ') == std::string::npos) {
    append_to_list("LD_PRELOAD", *library);
  } else {  // a space parts the entries of LD_PRELOAD, but not those of LD_LIBRARY_PATH
    append_to_list("LD_LIBRARY_PATH", library->parent_path());
    append_to_list("LD_PRELOAD", library->filename());
  }
  execvp(*program, program);
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot run ") + *program);
}

}  // namespace nttmul::command
