// nttmul run: what it passes on to a program, and what it makes the loader do.
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <string>

#include "gmp/programs.hpp"

using namespace nttmul::test;

BOOST_FIXTURE_TEST_SUITE(run, Programs, *interposable() * with_command())

BOOST_AUTO_TEST_CASE(it_works_from_the_build_tree_and_installed) {
  BOOST_TEST(taken(R"("$nttmul" run -- "$client")", plain_product()) == 1);
  install();
  const std::string alone = "env -u LD_LIBRARY_PATH ";  // Meson points it at the build tree
  BOOST_TEST(taken(alone + R"(bin/nttmul run "$client")", plain_product()) == 1);
  output("mv root 'moved root'; ln -s \"moved root$bindir\" moved");
  BOOST_TEST(taken(alone + R"(moved/nttmul run -- "$client")", plain_product()) == 1);
  check_contains(output(alone + "moved/nttmul info"), "moved root");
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

BOOST_AUTO_TEST_SUITE_END()
