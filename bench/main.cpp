#include <benchmark/benchmark.h>

#include <exception>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <string>

#include "groups.hpp"
#include "harness/machine.hpp"
#include "harness/settings.hpp"

int main(int argc, char** argv) try {
  using namespace nttmul::bench;
  benchmark::Initialize(&argc, argv, print_usage);
  parse_settings(argc, argv);
  benchmark::AddCustomContext("cpu", cpu_name());
  benchmark::AddCustomContext("nttmul", std::string(nttmul::version()));
  benchmark::AddCustomContext("backend", std::string(nttmul::backend()));
  benchmark::AddCustomContext("nttmul_threads", std::to_string(nttmul::threads()));
  benchmark::AddCustomContext("gmp", gmp_version);
  benchmark::AddCustomContext("compiler", NTTMUL_COMPILER);
  add_product_groups();
  add_variant_groups();
  add_arithmetic_groups();
#ifdef NTTMUL_HAVE_NTL
  add_poly_groups();
#endif
  add_resource_groups();
  add_phase_groups();
  add_scale_group();
  add_disk_group();
  return run_cases() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "nttmul-bench: " << error.what() << '\n';
  return 2;
}
