// Unchanged programs, with and without the accelerator, and each way to load it.
#include "gmp/programs.hpp"

#include <dlfcn.h>
#include <gmp.h>

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <string>

#include "support/settings.hpp"

using namespace nttmul::test;

BOOST_FIXTURE_TEST_SUITE(programs, Programs, *interposable())

BOOST_AUTO_TEST_CASE(every_operation_gives_the_same_result_within_its_scratch) {
  const std::string program =
      R"("$client" operations )" + std::to_string(seed()) + (light() ? " 8" : " 24");
  const std::string expected = output(program);
  BOOST_TEST(taken("LD_PRELOAD=./preload.so " + program, expected) > 0);
  taken("NTTMUL_BACKEND=portable NTTMUL_THREADS=3 LD_PRELOAD=./preload.so " + program, expected);
}

BOOST_AUTO_TEST_CASE(it_is_silent_unless_asked_and_counts_exactly) {
  BOOST_TEST(run(R"(LD_PRELOAD=./preload.so "$client")").err == "");
  BOOST_TEST(taken_by_preload(R"("$client")") == 1);
}

BOOST_AUTO_TEST_CASE(a_bad_setting_or_the_switch_leaves_everything_to_gmp) {
  for (const std::string name : {"NTTMUL_ACCELERATE", "NTTMUL_BACKEND", "NTTMUL_THREADS"}) {
    const std::string script = name + (name == "NTTMUL_ACCELERATE" ? "=0" : "=abacus") +
                               R"( LD_PRELOAD=./preload.so "$client")";
    BOOST_TEST(taken(script, plain_product()) == 0);
    check_contains(run("NTTMUL_VERBOSE=1 " + script).err, name);
  }
}

BOOST_AUTO_TEST_CASE(without_memory_gmp_does_the_work, *unsanitized()) {
  // Had the library done the two products itself, it would count two. GMP parts them into many.
  BOOST_TEST(taken_by_preload(R"("$client" starved)") != 2);
}

// Instrumentation keeps the linker from dropping the unused code that calls GMP.
BOOST_AUTO_TEST_CASE(a_process_without_gmp_stays_without, *unsanitized()) {
  BOOST_TEST(taken(R"(LD_BIND_NOW=1 LD_PRELOAD=./preload.so "$host")", "GMP is absent\n") == 0);
}

BOOST_AUTO_TEST_CASE(a_gmp_loaded_later_and_privately_is_found_and_kept, *unsanitized()) {
  BOOST_TEST(taken(R"(LD_PRELOAD=./preload.so "$host" "$module")",
                   plain_product() + plain_product() + "GMP is loaded\n") == 2);
}

BOOST_AUTO_TEST_CASE(two_copies_do_not_call_each_other, *unsanitized()) {
  output("cp preload.so copy.so");
  const std::string program = R"("$client" operations 1 3)";
  BOOST_TEST(taken("LD_PRELOAD=./preload.so:./copy.so " + program, output(program)) > 0);
}

BOOST_AUTO_TEST_CASE(an_unchecked_release_keeps_its_undocumented_functions) {
  Dl_info gmp{};
  BOOST_REQUIRE(dladdr(dlsym(RTLD_DEFAULT, "__gmpz_init"), &gmp) != 0);
  std::string library = read(std::filesystem::absolute(gmp.dli_fname));
  const std::size_t version = library.find(std::string(gmp_version) + '\0');
  BOOST_REQUIRE(version != std::string::npos);
  library[version] = '9';
  write("libgmp.so.10", library);
  write("size.c", R"(
    #include <stdio.h>
    long __gmpn_mulmod_bnm1_next_size(long);
    int main(void) {
      for (long n = 1; n < 1 << 24; n += n / 2 + 1) printf("%ld ", __gmpn_mulmod_bnm1_next_size(n));
    })");
  const std::string unchecked = "LD_PRELOAD=./preload.so:./libgmp.so.10 ";
  BOOST_TEST(taken(unchecked + R"("$client")", plain_product()) == 1);
  check_contains(run("NTTMUL_VERBOSE=1 " + unchecked + R"("$client")").err, "documented functions");
  if (!sanitized) {
    BOOST_TEST(taken(unchecked + "./size", output("$cc size.c ./libgmp.so.10 -o size && ./size")) ==
               0);
  }
}

BOOST_AUTO_TEST_CASE(it_exports_only_what_it_replaces_and_does_not_need_gmp,
                     *unsanitized() *
                         given("nm --version && readelf --version", "binutils is not installed")) {
  BOOST_TEST(output("nm -D --defined-only preload.so | cut -d ' ' -f 3 | LC_ALL=C sort | xargs") ==
             "__gmpn_mul __gmpn_mul_n __gmpn_mulmod_bnm1 __gmpn_mulmod_bnm1_next_size __gmpn_sqr "
             "__gmpn_sqrmod_bnm1\n");
  BOOST_TEST(run("nm -D --undefined-only preload.so | grep gmp").out == "");
  BOOST_TEST(run("readelf -d preload.so | grep 'NEEDED.*gmp'").out == "");
}

BOOST_AUTO_TEST_CASE(linking_by_pkg_config_works_under_as_needed, *unsanitized()) {
  install();
  const auto linked = [](const std::string& source, const std::string& flag) {
    return "export PKG_CONFIG_PATH=.:$PKG_CONFIG_PATH; $cc " + source + " -Wl," + flag +
           " $(pkg-config --cflags --libs nttmul-gmp) -o linked && LD_LIBRARY_PATH=lib ./linked";
  };
  for (const char* flag : {"--no-as-needed", "--as-needed"}) {
    BOOST_TEST(taken(linked(R"("$client_source")", flag), plain_product()) == 1);
  }
  write("limbs.c", R"(
    #include <gmp.h>
    int main(void) {
      mp_limb_t a = 6, b = 7, r[2];
      return mpn_mul(r, &a, 1, &b, 1) != 0 || r[0] != 42;
    })");
  BOOST_TEST(taken(linked("limbs.c", "--as-needed"), "") == 0);
}

BOOST_AUTO_TEST_CASE(calc_finds_a_gcd_through_it, *with_command()) {
  BOOST_TEST(taken(R"("$nttmul" calc 'gcd(7 * 3^1500000, 7 * 5^1000000)' )", "7\n") > 0);
}

BOOST_AUTO_TEST_CASE(pari_gp_prints_the_same,
                     *unsanitized() * given("gp --version", "gp is not installed")) {
  write("script.gp", R"(
    a = 3^2000000; b = 7^500000 + 1; print(a * b); print(divrem(a, b)); print(sqrtint(a + b));
    print(gcd(a + 1, b)); default(realprecision, 100000); print(Pi);)");
  const std::string program = "gp -q -f -s 256M <script.gp";
  const std::string expected = output(program);
  BOOST_TEST(expected.size() > 2'000'000U);  // gp exits with 0 after an error too
  BOOST_TEST(taken("LD_PRELOAD=./preload.so " + program, expected) > 0);
}

BOOST_AUTO_TEST_CASE(gmpy2_prints_the_same,
                     *unsanitized() * given("/usr/bin/python3 -c 'import gmpy2'",
                                            "python3-gmpy2 is not installed")) {
  write("script.py",
        "from gmpy2 import fac, fib, isqrt\n"
        "a, b = fac(200000), fib(2000000)\n"
        "print(a * b, divmod(a, b), isqrt(a))\n");
  BOOST_TEST(taken_by_preload("/usr/bin/python3 script.py") > 0);
}

BOOST_AUTO_TEST_CASE(mpfr_prints_the_same_pi,
                     *given(R"(test -n "$mpfr_pi")", "MPFR is not installed")) {
  BOOST_TEST(taken_by_preload(R"("$mpfr_pi" 300000)") > 0);
}

BOOST_AUTO_TEST_SUITE_END()
