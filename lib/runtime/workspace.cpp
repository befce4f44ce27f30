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

Word* Workspace::Region::use(std::size_t bytes, std::size_t kept) {
  try {
    mapping.grow(bytes, kept);
  } catch (const std::bad_alloc&) {
    release_idle();
    mapping.grow(bytes, kept);
  }
  used_bytes = std::max(used_bytes, bytes);
  resident_bytes = std::max(resident_bytes, bytes);
  return mapping.words();
}

void Workspace::Region::trim(std::size_t budget) {
  if (resident_bytes <= budget) return;
  // From the start of a huge page, which would otherwise be split.
  const std::size_t kept = budget / huge_page_bytes * huge_page_bytes;
  mapping.offer_back(kept, std::min(resident_bytes, mapping.bytes()));
  resident_bytes = kept;
}

Word* Workspace::scratch(std::size_t bytes) {
  return scratch_.use(held_bytes_ + bytes, held_bytes_) + held_bytes_ / sizeof(Word);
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

void Workspace::add_helpers(std::size_t count) {
  while (helpers_.size() < count) helpers_.push_back(std::make_unique<Workspace>());
}

std::size_t Workspace::fixed_bytes() {
  std::size_t bytes = bookkeeping_bytes + tables_.bytes();
  for (std::size_t i = 0; i < helpers_.size(); ++i) {
    Workspace& one = *helpers_[i];
    const std::size_t more =
        one.fixed_bytes() + one.scratch_.resident_bytes + one.temporaries_.resident_bytes;
    if (bytes + more > max_kept_bytes / 2) {
      helpers_.resize(i);
    } else {
      bytes += more;
    }
  }
  return bytes;
}

bool Workspace::shrink() {
  const std::size_t fixed = fixed_bytes();
  const std::size_t used = scratch_.resident_bytes + temporaries_.resident_bytes;
  const std::size_t scratch_used = std::exchange(scratch_.used_bytes, 0);
  const std::size_t temporaries_used = std::exchange(temporaries_.used_bytes, 0);
  if (fixed + used <= kept_bytes_) return true;

  std::size_t total = total_kept_bytes;
  std::size_t granted = 0;
  do {
    granted = std::min(fixed + used - kept_bytes_, max_kept_bytes - total);
  } while (!total_kept_bytes.compare_exchange_weak(total, total + granted));
  kept_bytes_ += granted;
  if (kept_bytes_ < fixed) return false;
  // What this call used comes before what an earlier one left.
  const std::size_t budget = kept_bytes_ - fixed;
  scratch_.trim(
      std::min(budget, std::max(scratch_used, budget - std::min(budget, temporaries_used))));
  temporaries_.trim(budget - scratch_.resident_bytes);
  return true;
}

}  // namespace nttmul::detail
