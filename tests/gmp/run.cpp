// nttmul run: what it passes on to a program, and what it makes the loader do.
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <string>

#include "gmp/programs.hpp"

using namespace nttmul::test;

namespace {

/// In its scripts, `nttmul` is the command.
struct Launcher : Programs {
  Launcher() { define("PATH", output(R"sh(printf %s "$(dirname "$nttmul"):$PATH")sh")); }

  /// The LD_PRELOAD that a program gets from `launch`, with A for the accelerator.
  [[nodiscard]] std::string preloads(const std::string& before,
                                     const std::string& launch = "nttmul run") const {
    return output("LD_PRELOAD='" + before + "' " + launch +
                  R"( printenv LD_PRELOAD | sed 's|[^:]*libnttmul-gmp.so|A|g' | tr -d '\n')");
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(run, Launcher, *with_command())

BOOST_AUTO_TEST_CASE(it_works_from_the_build_tree_and_installed) {
  BOOST_TEST(taken(R"("$nttmul" run -- "$client")", plain_product()) == 1);
  install();
  const std::string alone = "env -u LD_LIBRARY_PATH ";  // Meson points it at the build tree
  BOOST_TEST(taken(alone + R"(bin/nttmul run "$client")", plain_product()) == 1);
  output("mv root 'moved root'; ln -s \"moved root$bindir\" moved");
  BOOST_TEST(taken(alone + R"(moved/nttmul run -- "$client")", plain_product()) == 1);
  check_contains(output(alone + "moved/nttmul info"), "moved root");
  if (sanitized) return;  // printenv lacks the runtime that the accelerator then needs
  const std::string show = "printenv LD_PRELOAD LD_LIBRARY_PATH";
  BOOST_TEST(output(alone + "moved/nttmul run moved/nttmul run " + show) ==
             output(alone + "moved/nttmul run " + show));
}

BOOST_AUTO_TEST_CASE(it_passes_on_arguments_status_and_preloads, *unsanitized()) {
  BOOST_TEST(output(R"("$nttmul" run -- printf '<%s>' '[1,2]' '' -- --help)") ==
             "<[1,2]><><--><--help>");
  BOOST_TEST(run(R"("$nttmul" run -- sh -c 'exit 7')").status == 7);
  BOOST_TEST(run(R"(exec "$nttmul" run -- sh -c 'kill -PIPE $$')").status == -SIGPIPE);
  check_contains(output(R"(LD_PRELOAD=libm.so.6 "$nttmul" run -- env)"), "LD_PRELOAD=libm.so.6:");
  const Outcome missing = run(R"("$nttmul" run -- no-such-program)");
  BOOST_TEST(missing.status == 2);
  check_contains(missing.err, "cannot run no-such-program");
}

BOOST_AUTO_TEST_CASE(the_option_threads_overrides_the_variable, *unsanitized()) {
  const auto threads = [this](const std::string& options) {
    return output("NTTMUL_THREADS=5 nttmul run " + options + " printenv NTTMUL_THREADS");
  };
  BOOST_TEST(threads("") == "5\n");
  BOOST_TEST(threads("--threads 1") == "1\n");
  BOOST_TEST(threads("--threads=1024 --") == "1024\n");
  BOOST_TEST(threads("--preload-gmp --threads 3 --") == "3\n");
  BOOST_TEST(run("nttmul run printenv NTTMUL_THREADS").status == 1);
  BOOST_TEST(taken(R"(nttmul run --threads 2 "$client")", plain_product()) == 1);
}

BOOST_AUTO_TEST_CASE(options_end_at_the_program, *unsanitized()) {
  BOOST_TEST(output("nttmul run --threads 2 printf '<%s>' --threads 0 '[1,2]' '' -- -h") ==
             "<--threads><0><[1,2]><><--><-h>");
  for (const std::string name : {"info", "--threads"}) {
    output("ln -s /bin/echo ./" + name);
    BOOST_TEST(output("PATH=.:$PATH nttmul run --preload-gmp -- " + name + " 7") == "7\n");
  }
  BOOST_TEST(output("PATH=.:$PATH nttmul run --threads=2 info 7") == "7\n");
}

BOOST_AUTO_TEST_CASE(a_bad_option_is_named_and_starts_nothing) {
  const auto check_fails = [this](const std::string& words, const std::string& message) {
    const Outcome outcome = run("nttmul run " + words);
    BOOST_TEST(outcome.status == 2, words);
    BOOST_TEST(outcome.out == "");
    check_contains(outcome.err, message);
  };
  for (const std::string count : {"0", "1025", "-1", "2.5", "4294967297", "many", "''", "--", ""}) {
    check_fails("--threads " + count + " echo started", "1 to 1024");
  }
  check_fails("--threads= echo started", "--threads");
  check_fails("--threads", "--threads");
  check_fails("--threads 2", "PROGRAM is required");
  check_fails("--threads 2 --", "name a program");
  check_fails("--thread 2 echo started", "--thread");
  check_fails("-5 echo started", "-- PROGRAM");
}

BOOST_AUTO_TEST_CASE(the_accelerator_goes_before_a_preloaded_gmp, *unsanitized()) {
  BOOST_TEST(preloads("") == "A");
  BOOST_TEST(preloads(" libm.so.6::libc.so.6 ") == "libm.so.6:libc.so.6:A");
  BOOST_TEST(preloads("libm.so.6 libgmp.so.10:libc.so.6") == "libm.so.6:A:libgmp.so.10:libc.so.6");
  BOOST_TEST(preloads("absent.so:later/libgmp-1.so") == "absent.so:A:later/libgmp-1.so");
  output(R"(cp "$gmp" renamed.so)");
  for (const std::string list :
       {"libgmp.so.10", "libm.so.6 libgmp.so.10", "./renamed.so", "libgmp.so.10:./preload.so"}) {
    BOOST_TEST(taken("LD_PRELOAD='" + list + R"(' nttmul run "$client")", plain_product()) == 1);
  }
  output(R"(ln -s "$module" uses-gmp.so)");
  BOOST_TEST(preloads("./uses-gmp.so") == "./uses-gmp.so:A");
}

BOOST_AUTO_TEST_CASE(nothing_is_added_twice, *unsanitized()) {
  const std::string with_gmp = "nttmul run --preload-gmp ";
  BOOST_TEST(preloads("", "nttmul run nttmul run") == "A");
  BOOST_TEST(preloads("", with_gmp + with_gmp + "nttmul run") == "A:libgmp.so.10");
  BOOST_TEST(preloads("./preload.so:libm.so.6", with_gmp) == "A:libm.so.6:libgmp.so.10");
  BOOST_TEST(preloads("libgmp.so.10:./preload.so") == "A:libgmp.so.10");
  output(R"(cp "$gmp" renamed.so)");
  BOOST_TEST(preloads("./renamed.so", with_gmp) == "A:./renamed.so");
  BOOST_TEST(output("ASAN_OPTIONS=exitcode=9 nttmul run nttmul run printenv ASAN_OPTIONS") ==
             "verify_asan_link_order=0:exitcode=9\n");
}

BOOST_AUTO_TEST_CASE(a_deeply_bound_module_gains_if_gmp_is_preloaded,
                     *unsanitized() * interposable()) {
  write("deep.c", R"(
    #define _GNU_SOURCE
    #include <dlfcn.h>
    int main(int argc, char** argv) {
      void* module = dlopen(argv[1], RTLD_NOW | RTLD_DEEPBIND);
      return module ? ((int (*)(int, char**))dlsym(module, "main"))(1, argv) : 1;
    })");
  output("$cc deep.c -ldl -o deep");
  BOOST_TEST(taken(R"(nttmul run ./deep "$module")", plain_product()) == 0);
  BOOST_TEST(taken(R"(nttmul run --preload-gmp ./deep "$module")", plain_product()) == 1);
}

BOOST_AUTO_TEST_CASE(php_gains_if_gmp_is_preloaded,
                     *unsanitized() * interposable() *
                         given("php -r 'gmp_init(1);'", "php-gmp is not installed")) {
  write("script.php", "<?php echo md5(gmp_strval(gmp_pow(3, 2000000) * gmp_pow(7, 900000)));");
  const std::string expected = output("php script.php");
  BOOST_TEST(expected.size() == 32U);
  BOOST_TEST(taken("nttmul run --preload-gmp php script.php", expected) > 0);
  const std::string report = run("NTTMUL_VERBOSE=1 nttmul run php script.php").err;
  // A PHP with GMP built in needs no flag.
  check_contains(report,
                 report.find("took over 0 ") == std::string::npos ? "in php" : "--preload-gmp");
}

BOOST_AUTO_TEST_CASE(a_program_keeps_its_own_gmp_unless_one_is_preloaded, *unsanitized()) {
  output("mkdir own");
  copy_gmp("own/libgmp.so.10");
  write("version.c", R"(
    #include <stdio.h>
    extern const char* const __gmp_version;
    int main(void) { return putchar(*__gmp_version) == EOF; })");
  const std::string link = "$cc version.c own/libgmp.so.10 -Wl,--enable-new-dtags,-rpath,$PWD/own";
  output(link + " -o program && " + link + " -shared -fPIC -o module.so");
  const auto version = [this](const std::string& script) {
    return output("unset LD_LIBRARY_PATH; " + script).substr(0, 1);
  };
  BOOST_TEST(version("nttmul run ./program") == "9");
  BOOST_TEST(version(R"(nttmul run "$host" ./module.so)") == "9");
  const std::string preloaded = R"(nttmul run --preload-gmp "$host" ./module.so)";
  BOOST_TEST(version(preloaded) != "9");
  BOOST_TEST(version("LD_LIBRARY_PATH=own " + preloaded) == "9");
}

BOOST_AUTO_TEST_CASE(
    a_program_with_address_sanitizer_starts_gains_and_is_still_checked,
    *unsanitized() *
        given("echo 'int main(void) { return 0; }' | $cc -fsanitize=address -x c - && ./a.out",
              "AddressSanitizer does not work here")) {
  write("overflow.c", R"(
    #include <stdlib.h>
    int main(int argc, char** argv) { return ((volatile char*)malloc(8))[7 + argc]; })");
  output(R"($cc -fsanitize=address overflow.c -o overflow &&
            $cc -fsanitize=address "$client_source" $(pkg-config --cflags --libs gmp) -o checked)");
  for (const std::string program : {"./checked", "--threads 2 sh -c './checked && exec true'"}) {
    BOOST_TEST(taken("unset ASAN_OPTIONS; nttmul run " + program, plain_product()) == 1);
  }
  const Outcome overflow = run("ASAN_OPTIONS=exitcode=9 nttmul run ./overflow");
  BOOST_TEST(overflow.status == 9);
  check_contains(overflow.err, "heap-buffer-overflow");
}

BOOST_AUTO_TEST_SUITE_END()
