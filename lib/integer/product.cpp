#include <array>

#include "integer/integer.hpp"

namespace nttmul::detail::integer {
namespace {

/// A product of up to so many limbs that cannot be made in place is made on the stack.
constexpr std::size_t stack_product_limbs = 1024;

/// Not inlined, so that its frame comes after the caller's check for room on the stack.
template <class Use>
[[gnu::noinline]] void with_short_product(ConstLimbs a, ConstLimbs b, const Context& context,
                                          const Use& use) {
  std::array<Word, stack_product_limbs> room;  // NOLINT(*-member-init)
  const Limbs product(room.data(), a.size() + b.size());
  multiply_directly(product, a, b, context);
  use(product);
}

}  // namespace

void multiply(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Request& request) {
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  if (x.empty() || y.empty()) return set_result(r, 0, false, request);
  const std::size_t size = x.size() + y.size();
  const bool negative = signs_differ(a, b);
  if (request.storage == Storage::kept && size <= stack_product_limbs && has_room(r, size) &&
      !has_callbacks(request.options) && MpzResult::holds(r, {x, y})) {
    return with_short_product(x, y, request.context(),
                              [=](ConstLimbs product) { store(r, product, negative); });
  }
  MpzResult result(r, size, request, {x, y});
  with_context(request.options,
               [&](const Context& context) { multiply_directly(result.limbs(), x, y, context); });
  result.commit(negative);
}

void add_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, bool subtracts) {
  const std::size_t size = mpz_size(a) + mpz_size(b);
  reserve(r, std::max(mpz_size(r), size) + 1);
  const auto add = [r, negative = signs_differ(a, b) != subtracts](ConstLimbs product) {
    mpz_add(r, r, View(product, negative));
  };
  const Context context{active_backend()};
  if (size <= stack_product_limbs)
    return with_short_product(limbs_of(a), limbs_of(b), context, add);
  Computation computation(context, {size, size});
  Computation::Frame frame(computation);
  const Limbs product = frame.take(size);
  computation.multiply(product, limbs_of(a), limbs_of(b));
  add(product);
}

}  // namespace nttmul::detail::integer
