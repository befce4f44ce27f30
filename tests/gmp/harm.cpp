// Programs that the accelerator must not break, and its report.
#include <boost/test/unit_test.hpp>
#include <string>

#include "gmp/programs.hpp"

using namespace nttmul::test;

namespace {

struct Guests : Programs {
  /// A process whose threads all block SIGTERM would outlast an ordinary timeout.
  const std::string preloaded = "timeout -s KILL 120 env NTTMUL_THREADS=2 LD_PRELOAD=./preload.so ";

  [[nodiscard]] long taken_in(const std::string& name) const {
    return taken(preloaded + R"("$guest" )" + name, "");
  }

  /// Only under the accelerator does GMP stay loaded, which the host's last line tells.
  [[nodiscard]] long taken_by_modules(const std::string& modules) const {
    const std::string program = R"("$host" )" + modules + " >out && sed '$d' out";
    return taken(preloaded + program, output(program));
  }

  [[nodiscard]] std::string report_of(const std::string& program) const {
    return run("NTTMUL_VERBOSE=1 LD_PRELOAD=./preload.so " + program).err;
  }

  void build_module(const std::string& name, const std::string& source,
                    const std::string& libraries = "$(pkg-config --libs gmp)") const {
    write(name + ".c", source);
    output("$cc -shared -fPIC -pthread $(pkg-config --cflags gmp) " + name + ".c " + libraries +
           " -o " + name + ".so");
  }
};

/// A module whose allocator aborts if it is given a block of any other.
constexpr const char* own_allocator = R"(
  #include <gmp.h>
  #include <stdlib.h>
  static char self;
  static char** owned(void* block) {
    if (((char**)block)[-2] != &self) abort();
    return (char**)block - 2;
  }
  static void* marked(char** block) { return *block = &self, block + 2; }
  static void* allocate(size_t size) { return marked(malloc(size + 16)); }
  static void* grow(void* block, size_t old, size_t size) { return marked(realloc(owned(block), size + 16)); }
  static void release(void* block, size_t size) { free(owned(block)); }
  int main(int argc, char** argv) {
    mp_set_memory_functions(allocate, grow, release);
    for (unsigned long e = 1; e < 2000000; e *= 10) {
      mpz_t a, r;
      mpz_inits(a, r, NULL);
      mpz_ui_pow_ui(a, 3, e), owned(a->_mp_d);
      mpz_mul(r, a, a), owned(r->_mp_d);
      mpz_fdiv_q(r, r, a), owned(r->_mp_d);
      release(mpz_get_str(NULL, 10, r), 0);
      if (mpz_cmp(r, a) != 0) abort();
      mpz_clears(a, r, NULL);
    }
    return 0;
  })";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(harm, Guests, *unsanitized())

BOOST_AUTO_TEST_CASE(a_handler_jumps_out_and_later_products_still_gain) {
  BOOST_TEST(taken_in("jump") >= 1);
}

BOOST_AUTO_TEST_CASE(pari_gp_survives_its_alarms, *given("gp --version", "gp is not installed")) {
  write("script.gp",
        "a = 3^30000000; for(i = 1, 2, print(type(alarm(1, while(1, a * (a + 1))))));\n"
        "print(a * (a + 1) % 1000003 == (a % 1000003) * (a % 1000003 + 1) % 1000003)\n");
  BOOST_TEST(taken(preloaded + "gp -q -f -s 256M <script.gp", "t_ERROR\nt_ERROR\n1\n") > 0);
}

BOOST_AUTO_TEST_CASE(the_process_ends_with_its_last_thread) {
  BOOST_TEST(taken_in("leave-main-thread") == 1);
}

BOOST_AUTO_TEST_CASE(results_can_grow_by_mremap) { BOOST_TEST(taken_in("grow-by-mremap") == 2); }

BOOST_AUTO_TEST_CASE(limited_address_space_comes_back) {
  BOOST_TEST(taken_in("use-address-space") == 1);
}

BOOST_AUTO_TEST_CASE(threads_have_their_stack_beside_any_thread_local_storage) {
  for (const std::string kibibytes : {"1010", "20000"}) {
    output(R"($cc "$guest_source" $(pkg-config --cflags --libs gmp) -pthread -o guest )"
           "-DTHREAD_LOCAL_KIB=" +
           kibibytes);
    BOOST_TEST(taken(preloaded + "./guest product", "") == 1);
  }
}

BOOST_AUTO_TEST_CASE(a_thread_with_a_small_stack_is_left_to_gmp,
                     *given(R"sh(test "$(getconf PTHREAD_STACK_MIN)" -lt 65536)sh",
                            "no stack is small here")) {
  BOOST_TEST(taken_in("small-stack") == 0);
}

BOOST_AUTO_TEST_CASE(a_constructor_may_wait_for_a_thread_that_multiplies) {
  build_module("waiting", R"(
    #include <gmp.h>
    #include <pthread.h>
    static void* work(void* unused) {
      mpz_t a;
      mpz_init_set_ui(a, 3);
      for (int i = 0; i < 22; ++i) mpz_mul(a, a, a);
      mpz_sqrt(a, a);
      gmp_printf("%lu\n", mpz_fdiv_ui(a, 1000003));
      return unused;
    }
    __attribute__((constructor)) static void start(void) {
      pthread_t thread;
      pthread_create(&thread, NULL, work, NULL);
      pthread_join(thread, NULL);
    }
    int main(int argc, char** argv) { return 0; })");
  BOOST_TEST(taken_by_modules("./waiting.so") > 0);
}

BOOST_AUTO_TEST_CASE(each_copy_of_gmp_keeps_its_own_allocator) {
  std::string library = output(R"(cat "$gmp")");
  for (std::size_t at = 0; (at = library.find("libgmp.so.10", at)) != std::string::npos;) {
    library.replace(at, 6, "libown");
  }
  write("libown.so.10", library);
  build_module("first", own_allocator);
  build_module("second", own_allocator, "./libown.so.10 -Wl,-rpath,$PWD");
  for (const std::string modules : {"./first.so ./second.so", "./second.so ./first.so",
                                    "libgmp.so.10 ./libown.so.10 -./first.so -./second.so"}) {
    BOOST_TEST(taken_by_modules(modules) > 0);
    check_contains(report_of(R"("$host" )" + modules), "second copy");
  }
  // The loader binds this module to the global copy, and not to the one that it needs.
  const std::string shadowed = "libgmp.so.10 +./libown.so.10 ./first.so";
  check_contains(report_of(R"("$host" )" + shadowed), "second copy");
}

BOOST_AUTO_TEST_CASE(an_allocator_goes_with_the_module_that_set_it) {
  build_module("first", own_allocator);
  BOOST_TEST(taken_by_modules(R"(-./first.so -libm.so.6 "-$module")") > 0);
}

BOOST_AUTO_TEST_CASE(an_allocators_exception_passes_through) {
  write("thrower.cpp", R"(
    #include <gmp.h>
    #include <exception>
    #include <new>
    int main() {
      mpz_t a, r;
      mpz_inits(a, r, nullptr);
      mpz_ui_pow_ui(a, 3, 1000000);
      mp_set_memory_functions([](size_t) -> void* { throw std::bad_alloc(); }, nullptr, nullptr);
      try {
        mpz_mul(r, a, a);
      } catch (const std::bad_alloc&) {
        return std::uncaught_exceptions();
      }
      return 9;
    })");
  output("$cxx -std=c++17 thrower.cpp $(pkg-config --cflags --libs gmp) -o thrower");
  BOOST_TEST(taken(preloaded + "./thrower", "") == 1);
}

BOOST_AUTO_TEST_CASE(a_coroutine_with_a_small_stack_is_left_to_gmp) {
  BOOST_TEST(taken_in("small-coroutine") == 0);
}

BOOST_AUTO_TEST_CASE(a_child_of_fork_needs_no_lock_that_another_thread_held) {
  BOOST_TEST(taken_in("fork-beside-unwinder") == 1);
}

BOOST_AUTO_TEST_CASE(a_program_may_replace_malloc) {
  output(R"($cc "$guest_source" $(pkg-config --cflags --libs gmp) -pthread -o guest -DOWN_MALLOC)");
  BOOST_TEST(taken(preloaded + "./guest product", "") == 1);
}

BOOST_AUTO_TEST_CASE(a_module_with_the_static_library_may_be_unloaded,
                     *given(R"(test -n "$library_module")", "the library is not static")) {
  BOOST_TEST(output(R"("$host" "$library_module" --linger)") == "1\n1\nGMP is absent\n");
}

BOOST_AUTO_TEST_CASE(the_report_outlasts_standard_error_and_the_environment) {
  BOOST_TEST(taken_in("reuse-standard-error") == 1);
  BOOST_TEST(report_of(R"("$guest" reuse-every-descriptor)") == "");
  BOOST_TEST(read("data") == "");
  check_contains(report_of("expr 6 '*' 7"), "took over 0 products in expr");
}

BOOST_AUTO_TEST_CASE(a_report_to_a_closed_pipe_is_no_failure) {
  BOOST_TEST(output(R"(mkfifo pipe; exec 3<>pipe 4>pipe 3<&-
                       NTTMUL_VERBOSE=1 LD_PRELOAD=./preload.so "$guest" product 2>&4; echo $?)") ==
             "0\n");
}

BOOST_AUTO_TEST_CASE(a_child_of_fork_reports_its_own_count) {
  const std::string report = report_of(R"("$guest" idle-child)");
  BOOST_TEST(report.starts_with("nttmul-gmp: took over 0 "));
  check_contains(report, "\nnttmul-gmp: took over 1 ");
}

BOOST_AUTO_TEST_CASE(the_report_says_why_nothing_was_taken) {
  check_contains(report_of(R"("$host")"), "uses no GMP");
  check_contains(report_of(R"("$guest")"), "GMP is loaded, but no call reached");
  check_contains(report_of(R"("$entry_points" mpz_sqrt 1 2)"), "too small");
  check_contains(report_of(R"("$client" starved)"), "lack of memory");
}

BOOST_AUTO_TEST_SUITE_END()
