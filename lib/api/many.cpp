// Products of many integers, and sums of products, in C++ and C.
#include <array>
#include <nttmul/arithmetic.hpp>
#include <vector>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "arithmetic/product_sum.hpp"
#include "arithmetic/product_tree.hpp"
#include "multiply/mpz_result.hpp"

namespace nttmul {
namespace {

using namespace detail;

mpz_srcptr pointer_to(mpz_srcptr x) { return x; }
mpz_srcptr pointer_to(const mpz_class& x) { return x.get_mpz_t(); }

template <class T>
std::span<const T> array_of(const T* first, std::size_t count) {
  if (count != 0) check_pointer(first, "the array");
  check_sizes(count, 0);
  return {first, count};
}

void set_zero(mpz_ptr r, const Options* options) {
  with_context(options, [](const Context& /*context*/) {});
  r->_mp_size = 0;
}

/// r = x, which lies elsewhere.
void set_short(mpz_ptr r, ConstLimbs x, bool negative) {
  reserve(r, x.size());
  for (std::size_t i = 0; i < x.size(); ++i) r->_mp_d[i] = x[i];
  set_size(r, x.size(), negative);
}

template <class Integer>
void multiply_integers(mpz_ptr r, const Integer* first, std::size_t count, const Options* options) {
  const std::span factors = array_of(first, count);
  check_pointer(r, "the result");
  int sign = 1;
  std::size_t limbs = 0;
  for (const Integer& factor : factors) {
    const mpz_srcptr x = pointer_to(factor);
    check_pointer(x, "a factor");
    sign *= mpz_sgn(x);
    limbs += mpz_size(x);
  }
  if (sign == 0) return set_zero(r, options);
  if (limbs <= product_leaf_limbs && !has_callbacks(options)) {
    ShortProduct product;
    for (const Integer& factor : factors) product.multiply(limbs_of(pointer_to(factor)));
    return set_short(r, product.limbs(), sign < 0);
  }

  ProductTree tree(factors.size());
  bool in_use = has_callbacks(options);
  for (const Integer& factor : factors) {
    tree.add(limbs_of(pointer_to(factor)));
    in_use = in_use || is_in_use(r, nullptr, {limbs_of(pointer_to(factor))});
  }
  MpzResult result(r, tree.limbs(), in_use);
  tree.multiply(result.limbs(), {active_backend(), options});
  result.commit(sign < 0);
}

/// Its b is empty if it is zero.
inline SignedProduct product_of(const nttmul_summand& term) {
  const bool swaps = mpz_size(term.a) < mpz_size(term.b);
  const bool negative = ((term.a->_mp_size ^ term.b->_mp_size) < 0) != (term.subtract != 0);
  return {limbs_of(swaps ? term.b : term.a), limbs_of(swaps ? term.a : term.b), negative};
}

/// Sums of up to so many limbs need no plan, and are made on the stack.
constexpr std::size_t short_sum_limbs = 4 * unplanned_limbs;

template <class Term>
void add_short_products(mpz_ptr r, std::size_t limbs, std::span<const Term> terms,
                        const Backend& backend) {
  std::array<Word, short_sum_limbs> total;  // NOLINT(*-member-init)
  std::array<Word, short_sum_limbs> room;   // NOLINT(*-member-init)
  const Limbs sum(total.data(), limbs);
  sum.back() = 0;
  bool started = false;
  bool flipped = false;  // the sign of the first term, which is taken as positive
  for (const Term& summand : terms) {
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
  set_short(r, sum, negative);
}

template <class Term>
void add_products(mpz_ptr r, const Term* first, std::size_t count, const Options* options) {
  const std::span terms = array_of(first, count);
  check_pointer(r, "the result");
  std::size_t limbs = 0;
  for (const Term& term : terms) {
    check_pointer(term.a, "a factor");
    check_pointer(term.b, "a factor");
    if (mpz_sgn(term.a) == 0 || mpz_sgn(term.b) == 0) continue;
    limbs = std::max(limbs, mpz_size(term.a) + mpz_size(term.b) + 1);
  }
  if (limbs == 0) return set_zero(r, options);
  const Backend& backend = active_backend();
  if (limbs <= short_sum_limbs && !has_callbacks(options)) {
    return add_short_products(r, limbs, terms, backend);
  }

  std::vector<SignedProduct> products;
  products.reserve(terms.size());
  bool in_use = false;
  for (const Term& term : terms) {
    const SignedProduct product = product_of(term);
    if (!product.b.empty()) products.push_back(product);
    in_use = in_use || is_in_use(r, options, {product.a, product.b});
  }
  MpzResult result(r, limbs, in_use);
  result.commit(sum_products(result.limbs(), products, {backend, options}));
}

}  // namespace

void product(mpz_ptr r, std::span<const mpz_srcptr> factors, const Options& options) {
  multiply_integers(r, factors.data(), factors.size(), &options);
}

mpz_class product(std::span<const mpz_class> factors, const Options& options) {
  mpz_class r;
  multiply_integers(r.get_mpz_t(), factors.data(), factors.size(), &options);
  return r;
}

void sum_of_products(mpz_ptr r, std::span<const Summand> terms, const Options& options) {
  add_products(r, terms.data(), terms.size(), &options);
}

mpz_class sum_of_products(std::span<const Summand> terms, const Options& options) {
  mpz_class r;
  add_products(r.get_mpz_t(), terms.data(), terms.size(), &options);
  return r;
}

mpz_class sum_of_products(std::initializer_list<Summand> terms, const Options& options) {
  return sum_of_products(std::span(terms), options);
}

}  // namespace nttmul

int nttmul_mpz_product(mpz_ptr r, const mpz_srcptr* factors, size_t count,
                       const nttmul_options* options) {
  using namespace nttmul;
  return status_with<multiply_integers<mpz_srcptr>>(options, r, factors, count);
}

int nttmul_mpz_sum_of_products(mpz_ptr r, const nttmul_summand* terms, size_t count,
                               const nttmul_options* options) {
  using namespace nttmul;
  return status_with<add_products<nttmul_summand>>(options, r, terms, count);
}
