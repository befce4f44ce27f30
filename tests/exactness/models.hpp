// The kernels of every back end, of any architecture, over bounds.
#pragma once

#include <span>

#include "exactness/audit.hpp"
#include "kernel/kernels.hpp"

namespace nttmul::test {

struct Model {
  const char* name;  ///< of the back end
  int width;
  Contract contract;
  detail::Kernels kernels;
};

std::span<const Model> all_models();

/// Fails the test unless the work has no fault, and no word overflows in it.
Findings check_clean(const Model& model, Action work, const Conditions& conditions = {});

/// The same for polynomials, whose words wrap on purpose: a coefficient is a small difference of
/// two long sums.
void check_faultless(const Model& model, Action work);

}  // namespace nttmul::test
