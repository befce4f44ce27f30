#include "exactness/audit.hpp"

#include <algorithm>
#include <mutex>

namespace nttmul::test {
namespace {

std::mutex findings_mutex;
Findings findings;
const Contract* current_contract = nullptr;
Conditions current_conditions;
unsigned audits = 0;

}  // namespace

Findings audit(const Contract& contract, Action work, const Conditions& conditions) {
  findings = {};
  current_contract = &contract;
  current_conditions = conditions;
  ++audits;
  work();
  return findings;
}

const Contract& audited_contract() { return *current_contract; }
unsigned audit_number() { return audits; }

void fault(const std::string& what) {
  const std::lock_guard lock(findings_mutex);
  if (findings.faults++ == 0) findings.first_fault = what;
}

void note_wrap() {
  const std::lock_guard lock(findings_mutex);
  ++findings.wraps;
}

bool is_omitted(Rule Contract::*rule) {
  if (rule != current_conditions.omitted) return false;
  const std::lock_guard lock(findings_mutex);
  const std::size_t use = findings.matches++;
  return current_conditions.only.value_or(use) == use;
}

bool ripples(bool is_possible, int most) {
  thread_local int rounds = 0;
  if (is_possible && rounds == most) {
    fault("a carry may ripple for ever");
  } else if (is_possible && current_conditions.ripple_rounds != rounds) {
    ++rounds;
    return true;
  }
  const std::lock_guard lock(findings_mutex);
  findings.longest_ripple = std::max(findings.longest_ripple, rounds);
  rounds = 0;
  return false;
}

}  // namespace nttmul::test
