// Everything that one call borrows and a later call reuses: scratch, tables and threads.
//
// A call owns its workspace outright, and idle ones wait in slots that are only ever exchanged
// atomically. So there is no lock for fork to copy, and nothing to construct or destroy with the
// program.
#pragma once

#include <memory>

#include "plan/plan.hpp"
#include "runtime/executor.hpp"
#include "runtime/mapping.hpp"
#include "runtime/tables.hpp"
#include "runtime/team.hpp"

namespace nttmul::detail {

/// Idle workspaces hold this much between them; the kernel may reclaim the rest.
inline constexpr std::size_t max_kept_bytes = std::size_t{64} << 20;

class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  struct PutBack {
    void operator()(Workspace* workspace) const noexcept;
  };
  using Lease = std::unique_ptr<Workspace, PutBack>;

  /// An idle workspace, or a new one.
  static Lease borrow();

  /// Destroys the idle ones.
  static void release_idle() noexcept;

  /// Aligned to a page, with any contents.
  Word* scratch(std::size_t bytes);

  Tables& tables() { return tables_; }

  /// With as many of the threads as can be started.
  Executor executor(const Kernels& kernels, unsigned threads, const Options* options);

 private:
  void abandon_dead_team();

  /// Keeps what the budget allows and offers the rest back. False if it allows nothing.
  bool shrink();

  Mapping scratch_;
  std::size_t used_bytes_ = 0;  // of scratch, by this call
  std::size_t kept_bytes_ = 0;  // this workspace's share of max_kept_bytes
  Tables tables_;
  std::unique_ptr<Team> team_;
};

}  // namespace nttmul::detail
