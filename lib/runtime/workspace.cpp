#include "runtime/workspace.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <new>

namespace nttmul::detail {
namespace {

constinit std::array<std::atomic<Workspace*>, 64> idle{};
constinit std::atomic<std::size_t> total_kept_bytes{0};

static_assert(sizeof(Workspace) + sizeof(Team) <= bookkeeping_bytes);

}  // namespace

Workspace::~Workspace() {
  total_kept_bytes -= kept_bytes_;
  abandon_dead_team();
}

Workspace::Lease Workspace::borrow() {
  for (auto& slot : idle) {
    if (slot.load(std::memory_order_relaxed) == nullptr) continue;
    if (Workspace* workspace = slot.exchange(nullptr)) return Lease(workspace);
  }
  return Lease(new Workspace);
}

void Workspace::PutBack::operator()(Workspace* workspace) const noexcept {
  if (workspace->shrink()) {
    for (auto& slot : idle) {
      Workspace* empty = nullptr;
      if (slot.compare_exchange_strong(empty, workspace)) return;
    }
  }
  delete workspace;
}

void Workspace::release_idle() noexcept {
  for (auto& slot : idle) delete slot.exchange(nullptr);
}

Word* Workspace::scratch(std::size_t bytes) {
  try {
    scratch_.grow(bytes);
  } catch (const std::bad_alloc&) {
    release_idle();
    scratch_.grow(bytes);
  }
  used_bytes_ = bytes;
  return scratch_.words();
}

Executor Workspace::executor(const Kernels& kernels, unsigned threads, const Options* options) {
  if (threads == 1) return Executor(kernels, nullptr, 1, options);
  abandon_dead_team();
  if (!team_) team_ = std::make_unique<Team>();
  team_->grow(threads);
  return Executor(kernels, team_.get(), threads, options);
}

void Workspace::abandon_dead_team() {
  // Its mutex may have been copied locked, and its threads cannot be joined.
  // NOLINTNEXTLINE(bugprone-unused-return-value)
  if (team_ && !team_->is_alive()) static_cast<void>(team_.release());
}

bool Workspace::shrink() {
  const std::size_t fixed = bookkeeping_bytes + tables_.bytes();
  const std::size_t used = std::exchange(used_bytes_, 0);
  if (fixed + used <= kept_bytes_) return true;

  std::size_t total = total_kept_bytes;
  std::size_t granted = 0;
  do {
    granted = std::min(fixed + used - kept_bytes_, max_kept_bytes - total);
  } while (!total_kept_bytes.compare_exchange_weak(total, total + granted));
  kept_bytes_ += granted;
  if (kept_bytes_ < fixed) return false;
  if (kept_bytes_ < fixed + used) {
    // From the start of a huge page, which would otherwise be split.
    scratch_.offer_back((kept_bytes_ - fixed) / huge_page_bytes * huge_page_bytes, used);
  }
  return true;
}

}  // namespace nttmul::detail
