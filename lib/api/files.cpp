// Products of files, in C++ and in C.
#include <nttmul/disk.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "runtime/host_state.hpp"
#include "staged/disk/disk.hpp"
#include "staged/disk/links.hpp"
#include "staged/disk/replacement.hpp"

namespace nttmul {

void mul_files(const std::filesystem::path& result, const std::filesystem::path& a,
               const std::filesystem::path& b, const std::filesystem::path& scratch,
               const Options& options) {
  const detail::ErrnoKept kept;
  const detail::CancellationDeferred deferred;
  detail::require_open_descriptor(a, "read");
  detail::require_open_descriptor(b, "read");
  detail::require_open_descriptor(result, "write");
  detail::File first = detail::File::to_read(a);
  detail::File second = detail::File::to_read(b);
  detail::Replacement output(result, scratch);
  detail::File residues = detail::File::scratch(scratch);
  detail::with_context(&options, [&](const detail::Context& context) {
    multiply_on_disk({output.file(), first, second, residues}, context);
  });
  output.commit();
}

}  // namespace nttmul

int nttmul_mul_files(const char* result, const char* a, const char* b, const char* scratch,
                     const nttmul_options* options) {
  using namespace nttmul::detail;
  return status_of([&] {
    check_pointer(result, "the result");
    check_pointer(a, "the first operand");
    check_pointer(b, "the second operand");
    check_pointer(scratch, "the scratch directory");
    nttmul::mul_files(result, a, b, scratch, options_of(options));
  });
}
