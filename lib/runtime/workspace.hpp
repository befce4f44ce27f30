// Everything that one call borrows and a later call reuses: scratch, tables and threads.
//
// A call owns its workspace outright, and idle ones wait in slots that are only ever exchanged
// atomically. So there is no lock for fork to copy, and nothing to construct with the program.
#pragma once

#include <memory>
#include <vector>

#include "plan/plan.hpp"
#include "runtime/executor.hpp"
#include "runtime/mapping.hpp"
#include "runtime/tables.hpp"
#include "runtime/team.hpp"

namespace nttmul::detail {

/// Idle workspaces hold this much between them; the kernel may reclaim the rest.
inline constexpr std::size_t max_kept_bytes = std::size_t{64} << 20;

/// Where address space is limited, they map no more than this part of it, or so many bytes.
inline constexpr std::size_t kept_share_of_limit = 128;
inline constexpr std::size_t always_kept_bytes = std::size_t{4} << 20;

class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  /// An idle workspace, or a new one.
  static std::unique_ptr<Workspace> take();

  /// Keeps it for a later call, if the budget allows.
  static void put_back(std::unique_ptr<Workspace> workspace) noexcept;

  /// Destroys the idle ones.
  static void release_idle() noexcept;

  /// Aligned to a page, with any contents. It lies above what is held, which it may move.
  Word* scratch(std::size_t bytes);

  /// Sets the bytes at the bottom of the scratch that outlast a product: whole pages, of those that
  /// `scratch` has given.
  void hold(std::size_t bytes) { held_bytes_ = bytes; }
  [[nodiscard]] std::size_t held_bytes() const { return held_bytes_; }
  [[nodiscard]] Word* held() const { return scratch_.mapping.words(); }

  /// The most scratch that this call has had.
  [[nodiscard]] std::size_t used_bytes() const { return scratch_.used_bytes; }

  /// Memory beside the scratch, which products neither touch nor move.
  Word* temporaries(std::size_t bytes) { return temporaries_.use(bytes, 0); }

  /// Makes sure of so many more workspaces, one for each thread of independent products.
  void add_helpers(std::size_t count);
  [[nodiscard]] Workspace& helper(std::size_t i) const { return *helpers_[i]; }

  Tables& tables() { return tables_; }

  Executor executor(const Kernels& kernels, unsigned threads, const Options* options);

  /// Its place in the list of a thread's leases.
  struct Listing {
    Workspace* const* holder = nullptr;
    Workspace* next = nullptr;
  } listing;

 private:
  struct Region {
    Mapping mapping;
    std::size_t used_bytes = 0;      ///< by this call
    std::size_t resident_bytes = 0;  ///< used by any call, and not offered back since

    Word* use(std::size_t bytes, std::size_t kept);

    /// Offers back what exceeds the budget.
    void trim(std::size_t budget);
  };

  [[nodiscard]] std::size_t mapped_bytes() const;

  /// Whether this call mapped or used enough for a few system calls not to count.
  [[nodiscard]] bool has_done_much() const;

  /// Unmaps what a limit on address space leaves no room to keep.
  void heed_limit();

  /// The bytes that cannot be offered back. Helpers are kept whole, while they fit a part of the
  /// budget.
  std::size_t fixed_bytes();

  /// Keeps what the budget allows and offers the rest back. False if it allows nothing.
  bool shrink();

  Region scratch_;
  Region temporaries_;
  std::size_t held_bytes_ = 0;
  std::size_t kept_bytes_ = 0;            // its share of max_kept_bytes, while it is idle
  std::size_t ceiling_ = max_kept_bytes;  // for all idle workspaces, as the limit last allowed
  std::size_t checked_bytes_ = 0;         // mapped at that time
  Tables tables_;
  std::vector<std::unique_ptr<Workspace>> helpers_;
  std::unique_ptr<Team> team_;
};

}  // namespace nttmul::detail
