// The functions that concern the whole process.
#include <nttmul/nttmul.hpp>

#include "backend/backend.hpp"
#include "runtime/settings.hpp"
#include "runtime/workspace.hpp"

namespace nttmul {

void release_memory() noexcept { detail::Workspace::release_idle(); }

void set_threads(unsigned count) noexcept { detail::set_default_threads(count); }
unsigned threads() { return detail::default_threads(); }

std::string_view backend() { return detail::active_backend().name; }
std::string_view version() noexcept { return NTTMUL_VERSION; }

}  // namespace nttmul
