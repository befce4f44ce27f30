// A run of some kernels on worst cases, and what it finds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "exactness/action.hpp"
#include "exactness/contract.hpp"

namespace nttmul::test {

struct Findings {
  std::size_t faults = 0;  ///< breaches of the contract
  std::string first_fault;
  std::size_t wraps = 0;    ///< word operations that may overflow
  std::size_t matches = 0;  ///< uses of the omitted rule
  int longest_ripple = 0;   ///< in rounds of the loop that finishes a register's carries
};

struct Conditions {
  /// A reduction to leave out, so as to see that it is missed: every use, or only one.
  Rule Contract::*omitted = nullptr;
  std::optional<std::size_t> only{};

  /// Carries ripple for as long as they can, or for so many rounds.
  std::optional<int> ripple_rounds{};
};

/// The work may use any threads, but only one audit may run at a time.
Findings audit(const Contract& contract, Action work, const Conditions& conditions = {});

// ---- For use during an audit. ----

const Contract& audited_contract();

/// Differs from that of the audits before, which tells their leavings in memory from its own.
unsigned audit_number();

void fault(const std::string& what);
void note_wrap();

/// Whether to leave out this use of a reduction.
bool is_omitted(Rule Contract::*rule);

/// Whether a carry goes on for another round. It is a fault if it can go on for more than `most`.
bool ripples(bool is_possible, int most);

}  // namespace nttmul::test
