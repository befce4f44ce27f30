// Products of many integers, and sums of products.
#include <array>

#include "arithmetic/product_sum.hpp"
#include "arithmetic/product_tree.hpp"
#include "integer/integer.hpp"

namespace nttmul::detail::integer {
namespace {

mpz_srcptr pointer_to(mpz_srcptr x) { return x; }
mpz_srcptr pointer_to(const mpz_class& x) { return x.get_mpz_t(); }

template <class Integer>
void multiply_all(mpz_ptr r, std::span<const Integer> factors, const Request& request) {
  int sign = 1;
  std::size_t limbs = 0;
  for (const Integer& factor : factors) {
    const mpz_srcptr x = pointer_to(factor);
    sign *= mpz_sgn(x);
    limbs += mpz_size(x);
  }
  if (sign == 0) return set_result(r, 0, false, request);
  if (limbs <= product_leaf_limbs) {
    ShortProduct product;
    for (const Integer& factor : factors) product.multiply(limbs_of(pointer_to(factor)));
    return set_result(r, product.limbs(), sign < 0, request);
  }

  ProductTree tree(factors.size());
  bool in_use = has_callbacks(request.options);
  for (const Integer& factor : factors) {
    tree.add(limbs_of(pointer_to(factor)));
    in_use = in_use || MpzResult::holds(r, {limbs_of(pointer_to(factor))});
  }
  MpzResult result(r, tree.limbs(), in_use, request.storage);
  tree.multiply(result.limbs(), request.context());
  result.commit(sign < 0);
}

/// Its b is empty if it is zero.
inline SignedProduct product_of(const nttmul_summand& term) {
  const bool swaps = mpz_size(term.a) < mpz_size(term.b);
  const bool negative = signs_differ(term.a, term.b) != (term.subtract != 0);
  return {limbs_of(swaps ? term.b : term.a), limbs_of(swaps ? term.a : term.b), negative};
}

/// Sums of up to so many limbs need no plan, and are made on the stack.
constexpr std::size_t short_sum_limbs = 4 * unplanned_limbs;

void add_short_products(mpz_ptr r, std::size_t limbs, std::span<const nttmul_summand> terms,
                        const Request& request) {
  const Backend& backend = active_backend();
  std::array<Word, short_sum_limbs> total;  // NOLINT(*-member-init)
  std::array<Word, short_sum_limbs> room;   // NOLINT(*-member-init)
  const Limbs sum(total.data(), limbs);
  sum.back() = 0;
  bool started = false;
  bool flipped = false;  // the sign of the first term, which is taken as positive
  for (const nttmul_summand& summand : terms) {
    const auto [a, b, negative] = product_of(summand);
    if (b.empty()) continue;
    const Limbs product(started ? room.data() : total.data(), a.size() + b.size());
    multiply_basecase(product.data(), a.data(), a.size(), b.data(), b.size(), backend);
    if (!started) {
      started = true;
      flipped = negative;
      assign(sum.first(limbs - 1), product);
    } else if (negative == flipped) {
      add(sum, product);
    } else {
      subtract(sum, product);
    }
  }
  const bool negative = take_sign(sum) != flipped;
  set_result(r, sum, negative, request);
}

}  // namespace

void product(mpz_ptr r, std::span<const mpz_srcptr> factors, const Request& request) {
  multiply_all(r, factors, request);
}

void product(mpz_ptr r, std::span<const mpz_class> factors, const Request& request) {
  multiply_all(r, factors, request);
}

void sum_of_products(mpz_ptr r, std::span<const nttmul_summand> terms, const Request& request) {
  std::size_t limbs = 0;
  for (const nttmul_summand& summand : terms) {
    if (const SignedProduct term = product_of(summand); !term.b.empty()) {
      limbs = std::max(limbs, term.limbs() + 1);
    }
  }
  if (limbs == 0) return set_result(r, 0, false, request);
  if (limbs <= short_sum_limbs && !has_callbacks(request.options)) {
    return add_short_products(r, limbs, terms, request);
  }

  std::vector<SignedProduct> products;
  products.reserve(terms.size());
  bool in_use = has_callbacks(request.options);
  for (const nttmul_summand& summand : terms) {
    const SignedProduct product = product_of(summand);
    if (!product.b.empty()) products.push_back(product);
    in_use = in_use || MpzResult::holds(r, {product.a, product.b});
  }
  MpzResult result(r, limbs, in_use, request.storage);
  result.commit(sum_products(result.limbs(), products, request.context()));
}

}  // namespace nttmul::detail::integer
