// A shell that knows the programs that were built, and the conditions under which to skip a test.
#pragma once

#include <dlfcn.h>
#include <gmp.h>

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "command/shell.hpp"
#include "paths.hpp"

namespace nttmul::test {

/// In its scripts, `$gmp` is the file of the system's GMP.
struct Programs : Shell {
  Programs() {
    for (const auto& [name, value] : built_paths) {
      define(name, value);
    }
    Dl_info gmp{};
    if (dladdr(dlsym(RTLD_DEFAULT, "__gmpz_init"), &gmp) != 0) {
      define("gmp", std::filesystem::absolute(gmp.dli_fname).string());
    }
    output(R"(ln -s "$accelerator" preload.so)");  // LD_PRELOAD cannot hold a path with a space
  }

  /// How many products `script` handed over. It must print `expected`.
  long taken(const std::string& script, const std::string& expected) const {
    const Outcome outcome = run("export NTTMUL_VERBOSE=1; " + script);
    BOOST_TEST(outcome.status == 0, script << ": " << outcome.err);
    BOOST_TEST((outcome.out == expected), script << " prints the same");
    constexpr std::string_view words = "nttmul-gmp: took over ";
    const std::size_t at = outcome.err.find(words);
    BOOST_REQUIRE_MESSAGE(at != std::string::npos, script << " reports nothing: " << outcome.err);
    return std::stol(outcome.err.substr(at + words.size()));
  }

  [[nodiscard]] long taken_by_preload(const std::string& program) const {
    return taken("LD_PRELOAD=./preload.so " + program, output(program));
  }

  [[nodiscard]] std::string plain_product() const { return output(R"("$client" product)"); }

  /// A GMP with a version of its own, which begins with 9.
  void copy_gmp(const std::string& file) const {
    std::string library = output(R"(cat "$gmp")");
    const std::size_t version = library.find(std::string(gmp_version) + '\0');
    BOOST_REQUIRE(version != std::string::npos);
    library[version] = '9';
    write(file, library);
  }

  /// The start of a command that uses a GMP which binds its own calls.
  [[nodiscard]] std::string on_symbolic_gmp() const {
    output(R"("$symbolic_gmp" "$client" symbolic)");
    return "LD_LIBRARY_PATH=symbolic ";
  }

  /// Under ./root, which is not the prefix that the build was given.
  void install() const {
    output(R"sh(
      "$meson" install -C "$build" --no-rebuild --quiet --destdir "$PWD/root" &&
      ln -s "root$libdir" lib && ln -s "root$bindir" bin &&
      sed "s|^prefix=|&$PWD/root|" lib/pkgconfig/nttmul-gmp.pc >nttmul-gmp.pc)sh");
  }
};

/// A decorator that skips a test, saying why, unless a script succeeds.
inline boost::unit_test::precondition given(const std::string& script,
                                            const std::string& otherwise) {
  return boost::unit_test::precondition([=](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result met(Programs().run(script).status == 0);
    met.message() << otherwise;
    return met;
  });
}

inline auto interposable() {
  return given(
      R"(LD_BIND_NOW=1 LD_DEBUG=bindings "$client" 2>&1 | grep -q "libgmp.* to .*mpn_mul_n'")",
      "this GMP binds its own calls (-Bsymbolic), so they cannot be replaced");
}

inline bool is_checked_release() {
  return std::string_view(gmp_version) == "6.2.1" || std::string_view(gmp_version) == "6.3.0";
}

inline constexpr bool sanitized = NTTMUL_SANITIZED;

inline auto unsanitized() {
  return given(sanitized ? "false" : "true", "this cannot run under a sanitizer");
}

inline auto with_command() { return given(R"(test -n "$nttmul")", "the command is not built"); }

}  // namespace nttmul::test
