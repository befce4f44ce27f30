#include "harness/peer.hpp"

#include <dlfcn.h>

#include <sstream>
#include <stdexcept>

namespace nttmul::bench {
namespace {

/// Otherwise another build of nttmul or of GMP would call into the one that is linked here.
#ifdef RTLD_DEEPBIND
constexpr int own_symbols_first = RTLD_DEEPBIND;
#else
constexpr int own_symbols_first = 0;
#endif

}  // namespace

Peer::Peer(const std::string& description) : description_(description) {
  std::istringstream fields(description);
  std::string file;
  std::string symbol;
  std::getline(fields, name_, '=');
  std::getline(fields, file, ':');
  std::getline(fields, symbol, ':');
  char dash = '-';
  if (!fields.eof()) fields >> min_length_ >> dash >> max_length_;
  if (fields.fail() || !fields.eof() || dash != '-' || name_.empty()) {
    throw std::invalid_argument("a peer is NAME=FILE:SYMBOL[:MIN-MAX], not " + description);
  }
  if (name_ == "gmp" || name_ == "nttmul" || name_ == "ntl") {
    throw std::invalid_argument("the name " + name_ + " is taken");
  }
  if (void* const library = dlopen(file.c_str(), RTLD_NOW | own_symbols_first)) {
    symbol_ = dlsym(library, symbol.c_str());
  }
  if (symbol_ == nullptr) throw std::invalid_argument(dlerror());
}

}  // namespace nttmul::bench
