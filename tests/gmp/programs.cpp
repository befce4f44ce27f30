// Unchanged programs, with and without the accelerator, and each way to load it.
#include "gmp/programs.hpp"

#include <gmp.h>

#include <boost/test/unit_test.hpp>
#include <sstream>
#include <string>

#include "support/child.hpp"
#include "support/settings.hpp"

using namespace nttmul::test;

BOOST_FIXTURE_TEST_SUITE(programs, Programs)

BOOST_AUTO_TEST_CASE(every_operation_gives_the_same_result_within_its_scratch) {
  const std::string program =
      R"("$client" operations )" + std::to_string(seed()) + (light() ? " 8" : " 24");
  const std::string expected = output(program);
  BOOST_TEST(taken("LD_PRELOAD=./preload.so " + program, expected) > 0);
  BOOST_TEST(taken("NTTMUL_BACKEND=portable NTTMUL_THREADS=3 LD_PRELOAD=./preload.so " + program,
                   expected) > 0);
}

// On a GMP that binds its own calls, only the function under test can have taken anything over.
BOOST_AUTO_TEST_CASE(each_entry_point_is_replaced_and_keeps_its_contract) {
  const std::string symbolic = on_symbolic_gmp() + "LD_PRELOAD=./preload.so ";
  const int past_crossovers = machine_backends().front().starts_with("avx") ? 3000 : 12000;
  std::istringstream names(output(R"("$entry_points")"));
  int count = 0;
  for (std::string name; names >> name; ++count) {
    const std::string calls = R"("$entry_points" )" + name + ' ' + std::to_string(seed()) + ' ';
    for (const char* const limbs : {"4", "2", "12"}) {  // which take the short cuts
      BOOST_TEST((output("LD_PRELOAD=./preload.so " + calls + limbs) == output(calls + limbs)),
                 name << ' ' << limbs);
      if (light()) break;
    }
    const std::string program =
        calls + std::to_string(past_crossovers * (name == "mpz_fac_ui" ? 4 : 1));
    const std::string expected = output(program);
    BOOST_TEST(taken(symbolic + program, expected) > 0, name);
    if (light()) continue;
    BOOST_TEST(taken("NTTMUL_THREADS=2 LD_PRELOAD=./preload.so " + program, expected) > 0, name);
  }
  BOOST_TEST(count == 30);
}

BOOST_AUTO_TEST_CASE(gcd_gains_only_where_gmps_own_calls_can_be_replaced, *interposable()) {
  const std::string program = R"("$client" gcd)";
  BOOST_TEST(taken_by_preload(program) > 0);
  BOOST_TEST(taken(on_symbolic_gmp() + "LD_PRELOAD=./preload.so " + program, output(program)) == 0);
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
  // On this GMP the parts into which it cuts the two products are not offered again.
  const std::string preloaded = on_symbolic_gmp() + "LD_PRELOAD=./preload.so ";
  const std::string expected = output(R"("$client" starved)");
  BOOST_TEST(taken(preloaded + R"("$client" fed)", expected) == 2);
  BOOST_TEST(taken(preloaded + R"("$client" starved)", expected) == 0);
  const Outcome parts = run(R"(NTTMUL_VERBOSE=1 LD_PRELOAD=./preload.so "$client" starved)");
  BOOST_TEST(parts.out == expected);
  check_contains(parts.err, "lack of memory");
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
  copy_gmp("libgmp.so.10");
  write("wrapped.c", R"(
    static unsigned long a[4096] = {1}, r[4096], scratch[9000];
    void __gmpn_sqrmod_bnm1(unsigned long*, long, unsigned long*, long, unsigned long*);
    int main(void) { return __gmpn_sqrmod_bnm1(r, 4096, a, 4096, scratch), r[0] != 1; })");
  const std::string unchecked = "LD_PRELOAD=./preload.so:./libgmp.so.10 ";
  BOOST_TEST(taken(unchecked + R"("$client")", plain_product()) == 1);
  check_contains(run("NTTMUL_VERBOSE=1 " + unchecked + R"("$client")").err, "documented functions");
  if (!sanitized) {
    output("$cc wrapped.c ./libgmp.so.10 -o wrapped");
    const std::string symbolic = on_symbolic_gmp();
    BOOST_TEST(taken(symbolic + "LD_PRELOAD=./preload.so ./wrapped", "") ==
               (is_checked_release() ? 1 : 0));
    output(R"(LD_LIBRARY_PATH=. "$symbolic_gmp" "$client" symbolic)");
    BOOST_TEST(taken(symbolic + "LD_PRELOAD=./preload.so ./wrapped", "") == 0);
  }
}

BOOST_AUTO_TEST_CASE(it_exports_only_what_it_replaces_and_does_not_need_gmp,
                     *unsanitized() *
                         given("nm --version && readelf --version", "binutils is not installed")) {
  const std::string products =
      "mpn_mul mpn_mul_n mpn_sqr mpn_mulmod_bnm1 mpn_sqrmod_bnm1 mpn_mulmod_bnm1_next_size";
  BOOST_TEST(output("nm -D --defined-only preload.so | sed 's/.* //; s/^__g//' | sort") ==
             output(R"(printf '%s\n' $("$entry_points") )" + products + " dlclose | sort"));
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

BOOST_AUTO_TEST_CASE(pari_gp_prints_the_same,
                     *unsanitized() * given("gp --version", "gp is not installed")) {
  write("script.gp", R"(
    a = 3^2000000; b = 7^500000 + 1; print(a * b); print(divrem(a, b)); print(sqrtint(a + b));
    print(gcd(a + 1, b)); default(realprecision, 100000); print(Pi);)");
  const std::string program = "gp -q -f -s 256M <script.gp";
  const std::string expected = output(program);
  BOOST_TEST(expected.size() > 2'000'000U);  // gp exits with 0 after an error too
  BOOST_TEST(taken("LD_PRELOAD=./preload.so " + program, expected) > 0);
  BOOST_TEST(taken(on_symbolic_gmp() + "LD_PRELOAD=./preload.so " + program, expected) > 0);
}

BOOST_AUTO_TEST_CASE(gmpy2_prints_the_same,
                     *unsanitized() * given("/usr/bin/python3 -c 'import gmpy2'",
                                            "python3-gmpy2 is not installed")) {
  write("script.py",
        "from gmpy2 import fac, fib, isqrt\n"
        "a, b = fac(200000), fib(2000000)\n"
        "print(a * b, divmod(a, b), isqrt(a))\n");
  const std::string program = "/usr/bin/python3 script.py";
  const std::string expected = output(program);
  BOOST_TEST(taken("LD_PRELOAD=./preload.so " + program, expected) >= 9);
  BOOST_TEST(taken(on_symbolic_gmp() + "LD_PRELOAD=./preload.so " + program, expected) == 9);
}

BOOST_AUTO_TEST_CASE(mpfr_prints_the_same_pi,
                     *given(R"(test -n "$mpfr_pi")", "MPFR is not installed")) {
  BOOST_TEST(taken_by_preload(R"("$mpfr_pi" 300000)") > 0);
}

BOOST_AUTO_TEST_SUITE_END()
