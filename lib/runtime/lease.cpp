#include "runtime/lease.hpp"

#include <atomic>

#include "runtime/host_state.hpp"
#include "runtime/stack.hpp"

namespace nttmul::detail {
namespace {

constinit thread_local Workspace* newest = nullptr;

/// Whether the lease of a listed workspace no longer points to it. It may read a dead frame.
[[gnu::no_sanitize_address]] bool is_abandoned(const Workspace* workspace) {
  Workspace* const* const holder = workspace->listing.holder;
  return stack_below(holder) && *holder != workspace;
}

void free_abandoned(Workspace** link) {
  while (*link != nullptr) {
    if (is_abandoned(*link)) {
      const Uninterrupted scope;
      delete std::exchange(*link, (*link)->listing.next);
    } else {
      link = &(*link)->listing.next;
    }
  }
}

}  // namespace

Lease::Lease(const Options* options) : list_(has_callbacks(options) ? nullptr : &newest) {
  std::atomic_signal_fence(std::memory_order_seq_cst);  // a lease that lay here is overwritten now
  if (list_ != nullptr) free_abandoned(list_);
  workspace_ = Workspace::take().release();
  if (list_ == nullptr) return;
  workspace_->listing = {&workspace_, *list_};
  std::atomic_signal_fence(std::memory_order_seq_cst);
  *list_ = workspace_;
}

Lease::~Lease() {
  if (list_ != nullptr) {
    Workspace** link = list_;
    while (*link != workspace_) link = &(*link)->listing.next;
    *link = workspace_->listing.next;
  }
  Workspace::put_back(std::unique_ptr<Workspace>(workspace_));
}

}  // namespace nttmul::detail
