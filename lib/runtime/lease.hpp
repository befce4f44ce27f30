// A call's hold on a workspace.
//
// A signal handler that leaves a call by longjmp skips its destructors. So each thread lists its
// leases, and a new one frees the workspace of any whose place on the stack has been overwritten.
#pragma once

#include "runtime/workspace.hpp"

namespace nttmul::detail {

class Lease {
 public:
  /// Those of the call. A callback may run a coroutine that copies the stack away and back, so a
  /// call that has any is not listed.
  explicit Lease(const Options* options);
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  ~Lease();

  Workspace& operator*() const { return *workspace_; }
  Workspace* operator->() const { return workspace_; }

 private:
  Workspace* workspace_ = nullptr;
  Workspace** list_ = nullptr;
};

}  // namespace nttmul::detail
