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

/// In calls of up to `most_blocks`, so that the carry passes between them.
void check_to_integer(const Coefficients& coefficients, int count, int bits,
                      std::size_t most_blocks = blocks - 1) {
  mpz_class sum;
  for (std::size_t i = length; i-- > 0;) sum = (sum << bits) + coefficients[i];
  const std::size_t size = blocks * bits;
  std::vector<detail::Byte> expected(size + detail::block_reach);
  mpz_export(expected.data(), nullptr, -1, 1, 0, 0, sum.get_mpz_t());

  const detail::Layout& layout = detail::layout_for(bits, detail::digits_for(count));
  for (const Backend& backend : supported_backends()) {
    const Encoded encoded(*backend.kernels, coefficients, count);
    std::vector<detail::Byte> out(size + 2 * detail::block_reach, 0xa5);
    detail::Carry carry;
    for (detail::Range range; range.end < blocks;) {
      range = {range.end, std::min(blocks, range.end + uniform(1, most_blocks))};
      backend.kernels->to_integer(&out[range.begin * bits], encoded.residues(range),
                                  encoded.garner(), layout, carry);
    }
    const std::span beyond = std::span(out).subspan(size - bits + detail::block_reach);
    BOOST_REQUIRE_MESSAGE(std::equal(out.begin(), out.begin() + size, expected.begin()) &&
                              std::ranges::count(beyond, 0xa5) == std::ssize(beyond),
                          count << " primes and " << bits << " bits on " << backend.name);
  }
}

/// Large coefficients with the same sum: each lends to the next, and the carries take that back.
Coefficients disguised(Coefficients coefficients, int count, int bits) {
  const mpz_class least = product_of_primes(count) >> (bits + 2);
  for (std::size_t i = 0; i < length; ++i) {
    const mpz_class loan = least + to_mpz(run_limbs(count)) % least;
    coefficients[i] += loan << bits;
    if (i + 1 < length) coefficients[i + 1] -= loan;
  }
  return coefficients;
}

void check_to_coefficients(const Coefficients& coefficients, int count, const Limbs& moduli) {
  for (const Context& route : forced_routes()) {
    const Encoded encoded(route.kernels(), coefficients, count);
    for (const Word m : moduli) {
      const mpz_class wide = mpz_class(m - 1) + 1;
      detail::CoefficientModulus modulus{m};
      for (int t = 0; t < count; ++t) {
        const mpz_class radix = product_of_primes(t) % wide;
        modulus.radix[t] = radix.get_ui();
        modulus.quotient[t] = detail::Fraction(mpz_class((radix << 52) / wide).get_ui());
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

// The period is odd, so the carries start in every lane. They end in a run of zeros.
BOOST_AUTO_TEST_CASE(to_integer_carries_from_every_lane_through_any_number_of_others) {
  constexpr std::size_t period = 2 * block_words + 3;
  for (int count = detail::min_integer_primes; count <= detail::max_primes; ++count) {
    for (std::size_t reach = 0; reach < period; reach += scaled(1, 3)) {
      const auto bits = static_cast<int>(uniform(detail::min_bits(count), detail::max_bits(count)));
      Coefficients coefficients(length);
      for (std::size_t i = 0; i < length; ++i) {
        if (i % period <= reach)
          coefficients[i] = (mpz_class(1) << bits) - (i % period == 0 ? 0 : 1);
      }
      check_to_integer(coefficients, count, bits);
      check_to_integer(disguised(coefficients, count, bits), count, bits, 2);
    }
  }
}

// In doubles a column can be negative, so a sum of zero is a long carry too.
BOOST_AUTO_TEST_CASE(to_integer_keeps_runs_of_zeros_and_of_ones_across_batches_and_calls) {
  for (int count = detail::min_integer_primes; count <= detail::max_primes; ++count) {
    for (const int bits : {detail::min_bits(count), detail::max_bits(count)}) {
      const Coefficients zeros(length);
      const Coefficients ones(length, (mpz_class(1) << bits) - 1);
      Coefficients rippling = ones;
      ++rippling[0];
      for (const Coefficients& coefficients : {zeros, ones, rippling}) {
        for (const std::size_t most_blocks : {std::size_t{1}, 4 * blocks}) {
          check_to_integer(coefficients, count, bits, most_blocks);
          check_to_integer(disguised(coefficients, count, bits), count, bits, most_blocks);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(to_coefficients_reduces_by_any_modulus) {
  Limbs moduli = {0, ~Word{0}, primes[0]};
  for (int bits = 0; bits < 64; ++bits) {
    moduli.insert(moduli.end(), {Word{1} << bits, (Word{1} << bits) + 1, (rng()() >> bits) | 1});
  }
  for (int count = 1; count <= detail::CoefficientModulus::max_primes; ++count) {
    check_to_coefficients(random_coefficients(count), count, moduli);
  }
}

// Up to 2^62 the lanes reduce, by a quotient that is least certain beside a multiple of m.
BOOST_AUTO_TEST_CASE(to_coefficients_is_exact_on_both_sides_of_the_limit_of_its_lanes) {
  constexpr Word limit = Word{1} << 62;
  for (int count = 2; count <= detail::CoefficientModulus::max_primes; ++count) {
    for (const Word m : {uniform(limit / 2, limit), limit - uniform(2, 1 << 20), limit - 1, limit,
                         limit + 1, uniform(limit, 2 * limit), 2 * limit - 1}) {
      Coefficients coefficients = random_coefficients(count);
      for (std::size_t i = 0; i < length; i += 2) {
        mpz_class& c = coefficients[i];
        if (c >= 2 * m) c = c - c % m - m + uniform(0, 4) - 2;
      }
      check_to_coefficients(coefficients, count, {m});
    }
  }
}

BOOST_AUTO_TEST_CASE(the_schoolbook_is_exact_up_to_its_limits,
                     *boost::unit_test::precondition(has_schoolbook)) {
  constexpr std::size_t longest = detail::schoolbook_max_long;
  constexpr std::size_t widest = detail::schoolbook_max_short;
  for (std::size_t an = 1; an <= 80; an += scaled(1, uniform(1, 3))) {
    for (std::size_t bn = 1; bn <= an; ++bn) check_schoolbook(any_limbs(an), any_limbs(bn));
  }
  for (std::size_t bn = 1; bn <= widest; bn += scaled(1, uniform(1, 15))) {
    check_schoolbook(any_limbs(uniform(bn, longest)), any_limbs(bn));
    check_schoolbook(ones_limbs(longest), ones_limbs(bn));
    for (const Limbs& a : {random_limbs(bn), run_limbs(bn), ones_limbs(bn)}) check_schoolbook(a, a);
  }
}

}  // namespace nttmul::test
