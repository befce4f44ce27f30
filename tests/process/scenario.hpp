// What the tests of real processes share. The test executable itself never calls the library:
// each scenario runs in a child, where it makes the first call of its process.
#pragma once

#include <cstddef>
#include <functional>
#include <nttmul/nttmul.hpp>
#include <vector>

#include "support/child.hpp"
#include "support/trial.hpp"

namespace nttmul::test {

/// From here every back end uses its transform, and as many threads as it is given.
inline constexpr std::size_t large = 70'001;

inline constexpr bool sanitized = NTTMUL_SANITIZED;

/// Fails the test case if `scenario` throws or crashes on any back end of this machine.
void on_every_backend(const std::function<void()>& scenario);

/// The same, for what all back ends share. Beside IFMA the seed picks one of the two in doubles,
/// and a light run takes the fastest back end alone.
void on_some_backends(const std::function<void()>& scenario);

/// Each kind of call at a large size, and products that take the other paths.
std::vector<Trial> every_call();

void check_all(const std::vector<Trial>& trials, const Options& options = {});

/// The Error that `call` must throw.
Error error_of(const std::function<void()>& call);

}  // namespace nttmul::test
