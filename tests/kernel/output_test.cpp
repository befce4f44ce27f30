// The kernels that write a result, against GMP.
#include <boost/test/unit_test.hpp>
#include <vector>

#include "kernel/codec.hpp"

namespace nttmul::test {
namespace {

using detail::block_words;
using detail::primes;
using Coefficients = std::vector<mpz_class>;

/// Several of the kernels' batches, and part of another.
constexpr std::size_t blocks = 2 * detail::crt_batch_blocks + 5;
constexpr std::size_t length = blocks * block_words;

mpz_class product_of_primes(int count) {
  mpz_class product = 1;
  for (int t = 0; t < count; ++t) product *= primes[t];
  return product;
}

/// Below the product of the primes, and often at one of its ends.
Coefficients random_coefficients(int count) {
  const mpz_class limit = product_of_primes(count);
  Coefficients coefficients(length);
  for (mpz_class& c : coefficients) {
    c = uniform(0, 3) == 0 ? limit + uniform(0, 3) - 2 : to_mpz(run_limbs(count));
    c %= limit;
  }
  return coefficients;
}

/// Coefficients modulo each prime, and the constants that recover them with no scaling to undo.
class Encoded {
 public:
  Encoded(const detail::Kernels& kernels, const Coefficients& coefficients, int count)
      : words_(count * length) {
    const int tabled = std::max(count, detail::min_integer_primes);
    tables_.prepare(kernels,
                    {tabled, detail::min_bits(tabled), detail::min_rows, detail::min_depth});
    garner_ = tables_.garner();
    garner_.primes = count;
    for (int t = 0; t < count; ++t) {
      const Codec codec(kernels, tables_.prime(t).modulus);
      const auto reduce = [t](const mpz_class& x) { return mpz_fdiv_ui(x.get_mpz_t(), primes[t]); };
      garner_.residue_weights[t] =
          codec.constant(detail::inverse_mod(reduce(product_of_primes(t)), primes[t]));
      for (std::size_t i = 0; i < length; ++i) {
        *words_.at(t * length + i) = codec.plain(reduce(coefficients[i]));
      }
    }
  }

  [[nodiscard]] const detail::Garner& garner() const { return garner_; }
  [[nodiscard]] detail::Residues residues(detail::Range range) const {
    return {words_.at(range.begin * block_words), length, range.size()};
  }

 private:
  Blocks words_;
  detail::Tables tables_;
  detail::Garner garner_;
};

/// In two calls, so that the carry passes between them.
void check_to_integer(const Coefficients& coefficients, int count, int bits) {
  mpz_class sum;
  for (std::size_t i = length; i-- > 0;) sum = (sum << bits) + coefficients[i];
  const std::size_t size = blocks * bits;
  std::vector<detail::Byte> expected(size + detail::block_reach);
  mpz_export(expected.data(), nullptr, -1, 1, 0, 0, sum.get_mpz_t());

  const detail::Layout& layout = detail::layout_for(bits, detail::digits_for(count));
  for (const Backend& backend : supported_backends()) {
    const Encoded encoded(*backend.kernels, coefficients, count);
    std::vector<detail::Byte> out(size + 2 * detail::block_reach, 0xa5);
    const std::size_t cut = uniform(1, blocks - 1);
    detail::Carry carry;
    for (const detail::Range range : {detail::Range{0, cut}, detail::Range{cut, blocks}}) {
      backend.kernels->to_integer(&out[range.begin * bits], encoded.residues(range),
                                  encoded.garner(), layout, carry);
    }
    const std::span beyond = std::span(out).subspan(size - bits + detail::block_reach);
    BOOST_REQUIRE_MESSAGE(std::equal(out.begin(), out.begin() + size, expected.begin()) &&
                              std::ranges::count(beyond, 0xa5) == std::ssize(beyond),
                          count << " primes and " << bits << " bits on " << backend.name);
  }
}

void check_schoolbook(const Limbs& a, const Limbs& b) {
  for (const Context& route : forced_routes()) {
    if (route.kernels().schoolbook == nullptr) continue;
    require_writes(gmp_product(a, b), route, a.size(), b.size(), [&](std::span<Word> r) {
      route.kernels().schoolbook(r.data(), a.data(), a.size(), b.data(), b.size());
    });
  }
}

bool has_schoolbook(boost::unit_test::test_unit_id /*unit*/) {
  return supported_backends().front().kernels->schoolbook != nullptr;
}

}  // namespace

BOOST_AUTO_TEST_CASE(to_integer_adds_up_coefficients_of_every_width) {
  for (int count = detail::min_integer_primes; count <= detail::max_primes; ++count) {
    for (int bits = detail::min_bits(count); bits <= detail::max_bits(count); ++bits) {
      check_to_integer(random_coefficients(count), count, bits);
      check_to_integer(Coefficients(length, product_of_primes(count) - 1), count, bits);

      // One carry, which ripples to the end.
      Coefficients ones(length, (mpz_class(1) << bits) - 1);
      ++ones[uniform(0, 2 * block_words)];
      check_to_integer(ones, count, bits);
    }
  }
}

BOOST_AUTO_TEST_CASE(to_coefficients_reduces_by_any_modulus) {
  Limbs moduli = {0, ~Word{0}, primes[0]};
  for (int bits = 0; bits < 64; ++bits) {
    moduli.insert(moduli.end(), {Word{1} << bits, (Word{1} << bits) + 1, (rng()() >> bits) | 1});
  }
  for (int count = 1; count <= detail::CoefficientModulus::max_primes; ++count) {
    const Coefficients coefficients = random_coefficients(count);
    for (const Context& route : forced_routes()) {
      const Encoded encoded(route.kernels(), coefficients, count);
      for (const Word m : moduli) {
        const mpz_class wide = mpz_class(m - 1) + 1;
        detail::CoefficientModulus modulus{m};
        for (int t = 0; t < count; ++t) {
          const mpz_class radix = product_of_primes(t) % wide;
          modulus.radix[t] = radix.get_ui();
          modulus.quotient[t] = mpz_class((radix << 52) / wide).get_ui();
        }
        Limbs expected;
        for (const mpz_class& c : coefficients) expected.push_back(mpz_class(c % wide).get_ui());
        BOOST_TEST_INFO(count << " primes, modulus " << m);
        require_writes(expected, route, length, 1, [&](std::span<Word> r) {
          route.kernels().to_coefficients(r.data(), encoded.residues({0, blocks}), encoded.garner(),
                                          modulus);
        });
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_schoolbook_is_exact_up_to_its_limits,
                     *boost::unit_test::precondition(has_schoolbook)) {
  constexpr std::size_t longest = detail::schoolbook_max_long;
  constexpr std::size_t widest = detail::schoolbook_max_short;
  for (std::size_t an = 1; an <= 80; ++an) {
    for (std::size_t bn = 1; bn <= an; ++bn) check_schoolbook(any_limbs(an), any_limbs(bn));
  }
  for (std::size_t bn = 1; bn <= widest; ++bn) {
    check_schoolbook(any_limbs(uniform(bn, longest)), any_limbs(bn));
    check_schoolbook(ones_limbs(longest), ones_limbs(bn));
    for (const Limbs& a : {random_limbs(bn), run_limbs(bn), ones_limbs(bn)}) check_schoolbook(a, a);
  }
}

}  // namespace nttmul::test
