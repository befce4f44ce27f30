#include "arithmetic/root.hpp"
#include "gmp/operations.hpp"
#include "gmp/takeover.hpp"
#include "integer/crossover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail::take {
namespace {

bool gains(mp_size_t an, bool wants_remainder) {
  const Backend* const backend = backend_within(Scope::documented);
  return backend != nullptr && an > 0 &&
         integer::root_beats_gmp(ceil_div(an, 2), wants_remainder, backend->crossovers);
}

/// For s, the root of a. The lowest limbs nearly always settle it.
bool is_exact(ConstLimbs s, ConstLimbs a, Computation& computation) {
  if (s[0] * s[0] != a[0]) return false;
  Computation::Frame frame(computation);
  const Limbs square = frame.take(2 * s.size());
  computation.multiply(square, s, s);
  return !less(square, a);
}

}  // namespace

bool root(mpz_ptr s, mpz_srcptr a) { return root_and_remainder(s, nullptr, a); }

bool root_and_remainder(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  return gains(a->_mp_size, r != nullptr) &&
         attempt(mpz_size(a) / 2, [=] { integer::square_root(s, r, a, in_place()); });
}

std::optional<mp_size_t> limb_root(mp_ptr s, mp_ptr r, mp_srcptr a, mp_size_t an) {
  std::optional<mp_size_t> size;
  if (!gains(an, r != nullptr) || a[an - 1] == 0) return size;
  attempt(an / 2, [&] {
    const ConstLimbs radicand(a, an);
    const Limbs root(s, ceil_div(an, 2));
    const Limbs remainder(r, r != nullptr ? root.size() + 1 : 0);
    for (const Limbs result : {root, remainder}) prefault(result.data(), result.size_bytes());
    const Backend& backend = active_backend();
    Computation computation({backend},
                            root_needs(root.size(), backend.crossovers).then({2 * root.size()}));
    square_root(root, remainder, radicand, computation);
    size = r != nullptr                            ? std::ssize(trimmed(remainder))
           : is_exact(root, radicand, computation) ? 0
                                                   : 1;
  });
  return size;
}

}  // namespace nttmul::detail::take
