// Integers to and from text, in C++ and C.
#include <nttmul/arithmetic.hpp>
#include <string>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/integer.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// Returns the length.
std::size_t write_integer(char* buffer, std::size_t size, int base, mpz_srcptr a,
                          const Options* options) {
  check_pointer(buffer, "the buffer");
  check_pointer(a, "the integer");
  return integer::to_text(buffer, size, base, a, options);
}

void read_integer(mpz_ptr r, std::string_view text, int base, const Options* options) {
  integer::from_text(&target(r, "the result"), text, base, options);
}

void read_c_string(mpz_ptr r, const char* text, int base, const Options* options) {
  check_pointer(text, "the text");
  read_integer(r, text, base, options);
}

}  // namespace

std::size_t get_str(char* buffer, std::size_t size, int base, mpz_srcptr a,
                    const Options& options) {
  return write_integer(buffer, size, base, a, &options);
}

std::string get_str(const mpz_class& a, int base, const Options& options) {
  const std::size_t size = integer::text_bytes(a.get_mpz_t(), base);
  std::string text;
  text.reserve(size);
  prefault(text.data(), size);
  text.resize(size);
  text.resize(get_str(text.data(), size, base, a.get_mpz_t(), options));
  return text;
}

void set_str(mpz_ptr r, std::string_view text, int base, const Options& options) {
  read_integer(r, text, base, &options);
}

mpz_class set_str(std::string_view text, int base, const Options& options) {
  mpz_class r;
  read_integer(r.get_mpz_t(), text, base, &options);
  return r;
}

}  // namespace nttmul

int nttmul_mpz_get_str(char* buffer, size_t size, int base, mpz_srcptr a,
                       const nttmul_options* options) {
  using namespace nttmul;
  return status_with<write_integer>(options, buffer, size, base, a);
}

int nttmul_mpz_set_str(mpz_ptr r, const char* text, int base, const nttmul_options* options) {
  using namespace nttmul;
  return status_with<read_c_string>(options, r, text, base);
}
