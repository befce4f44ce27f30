#include "runtime/workspace.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <new>
#include <optional>

#include "runtime/host_state.hpp"
#include "runtime/settings.hpp"

namespace nttmul::detail {
namespace {

constinit std::array<std::atomic<Workspace*>, 64> idle{};
constinit std::atomic<std::size_t> total_kept_bytes{0};

static_assert(sizeof(Workspace) + sizeof(Team) <= bookkeeping_bytes);

/// dlclose may be about to unmap the code that the idle threads run.
[[gnu::destructor]] void release_at_unload() { Workspace::release_idle(); }

}  // namespace

std::unique_ptr<Workspace> Workspace::take() {
  for (auto& slot : idle) {
    if (slot.load(std::memory_order_relaxed) == nullptr) continue;
    if (Workspace* workspace = slot.exchange(nullptr)) {
      total_kept_bytes -= std::exchange(workspace->kept_bytes_, 0);
      return std::unique_ptr<Workspace>(workspace);
    }
  }
  const Uninterrupted scope;
  return std::make_unique<Workspace>();
}

void Workspace::put_back(std::unique_ptr<Workspace> workspace) noexcept {
  std::optional<Uninterrupted> scope;
  if (workspace->has_done_much()) {
    scope.emplace();
    workspace->heed_limit();
  }
  if (workspace->shrink()) {
    for (auto& slot : idle) {
      Workspace* empty = nullptr;
      // NOLINTNEXTLINE(bugprone-unused-return-value)
      if (slot.compare_exchange_strong(empty, workspace.get()))
        return static_cast<void>(workspace.release());
    }
  }
  if (!scope) scope.emplace();
  total_kept_bytes -= workspace->kept_bytes_;
  workspace.reset();
}

void Workspace::release_idle() noexcept {
  for (auto& slot : idle) {
    if (slot.load(std::memory_order_relaxed) == nullptr) continue;
    const Uninterrupted scope;
    const std::unique_ptr<Workspace> workspace(slot.exchange(nullptr));
    if (workspace) total_kept_bytes -= workspace->kept_bytes_;
  }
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
  if (mapping.offer_back(kept, std::min(resident_bytes, mapping.bytes()))) {
    resident_bytes = kept;
  } else {
    *this = {};
  }
}

Word* Workspace::scratch(std::size_t bytes) {
  return scratch_.use(held_bytes_ + bytes, held_bytes_) + held_bytes_ / sizeof(Word);
}

Executor Workspace::executor(const Kernels& kernels, unsigned threads, const Options* options) {
  if (threads == 1) return Executor(kernels, nullptr, 1, options);
  if (!team_) {
    const Uninterrupted scope;
    team_ = std::make_unique<Team>();
  }
  return Executor(kernels, team_.get(), threads, options);
}

void Workspace::add_helpers(std::size_t count) {
  if (helpers_.size() >= count) return;
  const Uninterrupted scope;
  while (helpers_.size() < count) helpers_.push_back(std::make_unique<Workspace>());
}

std::size_t Workspace::mapped_bytes() const {
  std::size_t bytes = tables_.bytes() + scratch_.mapping.bytes() + temporaries_.mapping.bytes();
  for (const auto& one : helpers_) bytes += one->mapped_bytes();
  return bytes;
}

std::size_t Workspace::fixed_bytes() {
  std::size_t bytes = bookkeeping_bytes + tables_.bytes();
  for (std::size_t i = 0; i < helpers_.size(); ++i) {
    Workspace& one = *helpers_[i];
    const std::size_t more =
        one.fixed_bytes() + one.scratch_.resident_bytes + one.temporaries_.resident_bytes;
    if (bytes + more > max_kept_bytes / 2) {
      const Uninterrupted scope;
      helpers_.resize(i);
    } else {
      bytes += more;
    }
  }
  return bytes;
}

bool Workspace::has_done_much() const {
  return mapped_bytes() != checked_bytes_ ||
         scratch_.used_bytes + temporaries_.used_bytes > always_kept_bytes;
}

void Workspace::heed_limit() {
  const std::size_t allowed =
      std::max(always_kept_bytes, address_space_limit() / kept_share_of_limit);
  // Pages that were offered back count against it too.
  if (total_kept_bytes + mapped_bytes() > allowed) {
    scratch_ = {};
    temporaries_ = {};
    helpers_.clear();
  }
  checked_bytes_ = mapped_bytes();
  ceiling_ = std::min(max_kept_bytes, allowed);
}

bool Workspace::shrink() {
  const std::size_t fixed = fixed_bytes();
  const std::size_t wanted = fixed + scratch_.resident_bytes + temporaries_.resident_bytes;
  const std::size_t scratch_used = std::exchange(scratch_.used_bytes, 0);
  const std::size_t temporaries_used = std::exchange(temporaries_.used_bytes, 0);
  std::size_t total = total_kept_bytes;
  do {
    kept_bytes_ = std::min(wanted, ceiling_ - std::min(ceiling_, total));
  } while (!total_kept_bytes.compare_exchange_weak(total, total + kept_bytes_));
  if (kept_bytes_ == wanted) return true;
  if (kept_bytes_ < fixed) return false;
  // What this call used comes before what an earlier one left.
  const std::size_t budget = kept_bytes_ - fixed;
  scratch_.trim(
      std::min(budget, std::max(scratch_used, budget - std::min(budget, temporaries_used))));
  temporaries_.trim(budget - scratch_.resident_bytes);
  return true;
}

}  // namespace nttmul::detail
