// Products of many integers, and sums of products, in C++ and C.
#include <array>
#include <nttmul/arithmetic.hpp>
#include <vector>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/integer.hpp"

namespace nttmul {
namespace {

using namespace detail;

template <class T>
std::span<const T> array_of(const T* first, std::size_t count) {
  if (count != 0) check_pointer(first, "the array");
  check_sizes(count, 0);
  return {first, count};
}

void multiply_integers(mpz_ptr r, const mpz_srcptr* first, std::size_t count,
                       const Options* options) {
  const std::span factors = array_of(first, count);
  check_pointer(r, "the result");
  for (const mpz_srcptr factor : factors) check_pointer(factor, "a factor");
  integer::product(r, factors, options);
}

void add_products(mpz_ptr r, const nttmul_summand* first, std::size_t count,
                  const Options* options) {
  const std::span terms = array_of(first, count);
  check_pointer(r, "the result");
  for (const nttmul_summand& term : terms) {
    check_pointer(term.a, "a factor");
    check_pointer(term.b, "a factor");
  }
  integer::sum_of_products(r, terms, options);
}

/// use(array, count), for what `get` gives of each element. A short list needs no memory.
template <class Element, class Use>
void with_array(std::initializer_list<Element> list, const Use& use) {
  using T = decltype(list.begin()->get());
  std::array<T, 8> few{};
  std::vector<T> many(list.size() > few.size() ? list.size() : 0);
  T* const array = many.empty() ? few.data() : many.data();
  std::ranges::transform(list, array, &Element::get);
  use(array, list.size());
}

}  // namespace

void product(mpz_ptr r, std::span<const mpz_srcptr> factors, const Options& options) {
  multiply_integers(r, factors.data(), factors.size(), &options);
}

void product(IntegerResult r, std::span<const mpz_class> factors, const Options& options) {
  integer::product(&target(r.get(), "the result"), array_of(factors.data(), factors.size()),
                   &options);
}

mpz_class product(std::span<const mpz_class> factors, const Options& options) {
  return value_of([&](mpz_ptr r) { product(r, factors, options); });
}

void product(IntegerResult r, std::initializer_list<IntegerOperand> factors,
             const Options& options) {
  with_array(factors, [&](const mpz_srcptr* first, std::size_t count) {
    multiply_integers(r.get(), first, count, &options);
  });
}

mpz_class product(std::initializer_list<IntegerOperand> factors, const Options& options) {
  return value_of([&](mpz_ptr r) { product(IntegerResult(r), factors, options); });
}

void sum_of_products(mpz_ptr r, std::span<const Summand> terms, const Options& options) {
  static_assert(sizeof(Summand) == sizeof(nttmul_summand) && std::is_standard_layout_v<Summand>);
  add_products(r, terms.data(), terms.size(), &options);
}

mpz_class sum_of_products(std::span<const Summand> terms, const Options& options) {
  return value_of([&](mpz_ptr r) { sum_of_products(r, terms, options); });
}

void sum_of_products(IntegerResult r, std::initializer_list<IntegerTerm> terms,
                     const Options& options) {
  with_array(terms, [&](const nttmul_summand* first, std::size_t count) {
    add_products(r.get(), first, count, &options);
  });
}

mpz_class sum_of_products(std::initializer_list<IntegerTerm> terms, const Options& options) {
  return value_of([&](mpz_ptr r) { sum_of_products(IntegerResult(r), terms, options); });
}

// The header declares this inside a template of the same name.
NTTMUL_API mpz_class sum_of_products(std::initializer_list<Summand> terms, const Options& options) {
  return sum_of_products(std::span(terms), options);
}

}  // namespace nttmul

int nttmul_mpz_product(mpz_ptr r, const mpz_srcptr* factors, size_t count,
                       const nttmul_options* options) {
  using namespace nttmul;
  return status_with<multiply_integers>(options, r, factors, count);
}

int nttmul_mpz_sum_of_products(mpz_ptr r, const nttmul_summand* terms, size_t count,
                               const nttmul_options* options) {
  using namespace nttmul;
  return status_with<add_products>(options, r, terms, count);
}
