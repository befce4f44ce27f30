// Products of many integers, and sums of products, in C++ and C.
#include <array>
#include <nttmul/arithmetic.hpp>
#include <vector>

#include "api/c_options.hpp"
#include "api/mpz_result.hpp"
#include "arithmetic/product_sum.hpp"
#include "arithmetic/product_tree.hpp"

namespace nttmul {
namespace {

using namespace detail;

mpz_srcptr pointer_to(mpz_srcptr x) { return x; }
mpz_srcptr pointer_to(const mpz_class& x) { return x.get_mpz_t(); }

void set_zero(mpz_ptr r, const Options* options) {
  with_context(options, [](const Context& /*context*/) {});
  r->_mp_size = 0;
}

template <class Integer>
void multiply_integers(mpz_ptr r, std::span<const Integer> factors, const Options* options) {
  check_pointer(r, "the result");
  ProductTree tree(factors.size());
  int sign = 1;
  bool in_use = has_callbacks(options);
  for (const Integer& factor : factors) {
    const mpz_srcptr x = pointer_to(factor);
    check_pointer(x, "a factor");
    sign *= mpz_sgn(x);
    in_use = in_use || is_in_use(r, nullptr, {limbs_of(x)});
    if (sign != 0) tree.add(limbs_of(x));
  }
  if (sign == 0) return set_zero(r, options);
  MpzResult result(r, tree.limbs(), in_use);
  tree.multiply(result.limbs(), {active_backend(), options});
  result.commit(sign < 0);
}

template <class Term>
void add_products(mpz_ptr r, std::span<const Term> terms, const Options* options) {
  check_pointer(r, "the result");
  std::array<SignedProduct, 4> few;
  std::vector<SignedProduct> many(terms.size() > few.size() ? terms.size() : 0);
  const std::span<SignedProduct> products = many.empty() ? few : std::span(many);
  std::size_t count = 0;
  std::size_t limbs = 0;
  for (const nttmul_summand& term : terms) {
    check_pointer(term.a, "a factor");
    check_pointer(term.b, "a factor");
    ConstLimbs a = limbs_of(term.a);
    ConstLimbs b = limbs_of(term.b);
    if (a.size() < b.size()) std::swap(a, b);
    if (b.empty()) continue;
    products[count++] = {a, b, (mpz_sgn(term.a) != mpz_sgn(term.b)) != (term.subtract != 0)};
    limbs = std::max(limbs, a.size() + b.size() + 1);
  }
  if (count == 0) return set_zero(r, options);
  const Context context{active_backend(), options};
  if (limbs <= short_sum_limbs && !has_callbacks(options)) {
    std::array<Word, short_sum_limbs> room;  // NOLINT(*-member-init)
    const Limbs sum(room.data(), limbs);
    const bool negative = sum_short_products(sum, products.first(count), context.backend);
    MpzResult result(r, limbs, false);
    std::ranges::copy(sum, result.limbs().begin());
    return result.commit(negative);
  }
  const auto is_operand = [&](const SignedProduct& x) { return is_in_use(r, options, {x.a, x.b}); };
  MpzResult result(r, limbs, std::ranges::any_of(products.first(count), is_operand));
  result.commit(sum_products(result.limbs(), products.first(count), context));
}

template <class T>
std::span<const T> array_of(const T* first, std::size_t count) {
  if (count != 0) check_pointer(first, "the array");
  check_sizes(count, 0);
  return {first, count};
}

}  // namespace

void product(mpz_ptr r, std::span<const mpz_srcptr> factors, const Options& options) {
  multiply_integers(r, factors, &options);
}

mpz_class product(std::span<const mpz_class> factors, const Options& options) {
  mpz_class r;
  multiply_integers(r.get_mpz_t(), factors, &options);
  return r;
}

void sum_of_products(mpz_ptr r, std::span<const Summand> terms, const Options& options) {
  add_products(r, terms, &options);
}

mpz_class sum_of_products(std::span<const Summand> terms, const Options& options) {
  mpz_class r;
  add_products(r.get_mpz_t(), terms, &options);
  return r;
}

}  // namespace nttmul

int nttmul_mpz_product(mpz_ptr r, const mpz_srcptr* factors, size_t count,
                       const nttmul_options* options) {
  using namespace nttmul;
  return status_with(
      options, [=](const Options* with) { multiply_integers(r, array_of(factors, count), with); });
}

int nttmul_mpz_sum_of_products(mpz_ptr r, const nttmul_summand* terms, size_t count,
                               const nttmul_options* options) {
  using namespace nttmul;
  return status_with(options,
                     [=](const Options* with) { add_products(r, array_of(terms, count), with); });
}
