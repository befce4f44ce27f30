// Products in Z[X] by Kronecker substitution: a(2^w) b(2^w) is one integer product, from which the
// coefficients can be read if w is wide enough.
//
// Every slot is as wide as the widest, zeros included. So coefficients that are far larger than
// the rest are left out and multiplied term by term, as are all those of a very sparse operand.
#include "poly/kronecker.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>

#include "multiply/least_limit.hpp"
#include "multiply/product.hpp"
#include "poly/integers.hpp"
#include "poly/packing.hpp"
#include "runtime/lease.hpp"

namespace nttmul::detail {
namespace {

using Coefficients = std::span<const mpz_class>;

/// Costs are in bits of integer product. This is what handling a coefficient or a pair adds.
constexpr std::size_t call_cost = 256;
using Cost = __uint128_t;

/// A multiple of 2^-20. Sums and products of two such are exact, and raise no floating-point flag.
double fraction_of(Cost part, Cost whole) {
  return static_cast<int>((part << 20) / whole) * 0x1p-20;
}

std::size_t limbs_in(const mpz_class& coefficient) { return mpz_size(coefficient.get_mpz_t()); }

/// The nonzero coefficients of an operand that have at most `longest` limbs.
struct Subset {
  std::size_t longest = 0;
  std::size_t count = 0;
  std::size_t total_bits = 0;
  std::size_t widest = 0;        ///< in bits
  std::size_t begin = SIZE_MAX;  ///< their indices lie in [begin, end)
  std::size_t end = 0;

  void include(const Subset& other) {
    longest = std::max(longest, other.longest);
    count += other.count;
    total_bits += other.total_bits;
    widest = std::max(widest, other.widest);
    begin = std::min(begin, other.begin);
    end = std::max(end, other.end);
  }

  [[nodiscard]] std::size_t length() const { return end - begin; }

  /// The limbs that hold their value at X = 2^width.
  [[nodiscard]] std::size_t value_limbs(std::size_t width) const {
    return ((length() - 1) * width + widest + 63) / 64;
  }
};

/// Subsets from none of p to all of it, each taking in the coefficients up to twice as long.
std::vector<Subset> nested_subsets(Coefficients p) {
  std::array<Subset, 33> by_size;
  for (std::size_t i = 0; i < p.size(); ++i) {
    if (const std::size_t limbs = limbs_in(p[i]); limbs != 0) {
      const std::size_t bits = mpz_sizeinbase(p[i].get_mpz_t(), 2);
      by_size[std::bit_width(limbs)].include({limbs, 1, bits, bits, i, i + 1});
    }
  }
  std::vector<Subset> subsets(1);
  for (Subset& subset : by_size) {
    if (subset.count != 0) {
      subset.include(subsets.back());
      subsets.push_back(subset);
    }
  }
  return subsets;
}

/// What goes through the integer product.
struct Packed {
  Subset a;
  Subset b;

  [[nodiscard]] bool empty() const { return a.count == 0 || b.count == 0; }

  /// A coefficient is a sum of at most min(count) products, and has a sign.
  [[nodiscard]] std::size_t width() const {
    return a.widest + b.widest + std::bit_width(std::min(a.count, b.count) - 1) + 1;
  }

  [[nodiscard]] Cost cost() const {
    return empty() ? 0 : Cost{a.length() + b.length()} * (width() + call_cost);
  }

  [[nodiscard]] Cost cost_term_by_term() const {
    return Cost{a.count} * (b.total_bits + b.count * call_cost) + Cost{b.count} * a.total_bits;
  }
};

struct Split {
  Packed packed;
  Cost cost;  ///< of the whole product
};

Split cheapest_split(Coefficients a, Coefficients b, bool square) {
  const std::vector<Subset> a_subsets = nested_subsets(a);
  const std::vector<Subset> b_subsets = square ? a_subsets : nested_subsets(b);
  const Cost all_terms = Packed{a_subsets.back(), b_subsets.back()}.cost_term_by_term();
  Split best{{}, all_terms};
  for (const Subset& a_subset : a_subsets) {
    for (const Subset& b_subset : b_subsets) {
      const Packed packed{a_subset, b_subset};
      const Cost cost = packed.cost() + all_terms - packed.cost_term_by_term();
      if (cost < best.cost && (!square || a_subset.longest == b_subset.longest)) {
        best = {packed, cost};
      }
    }
  }
  return best;
}

/// What a memory limit leaves for an an x bn integer product once `taken` bytes are set aside.
std::size_t limit_beside(std::size_t taken, std::size_t an, std::size_t bn, bool square,
                         Options options) {
  const std::size_t limit = options.memory_limit;
  if (limit == 0) {
    return 0;
  }
  const Context context{active_backend(), &options};
  const std::size_t left = limit > taken ? limit - taken : 1;
  options.memory_limit = left;
  const std::size_t needed = plan_for(an, bn, square, context).total_bytes;
  options.memory_limit = limit;
  context.require(taken + needed);
  return left;
}

/// Sets r, which is zero, to the product of the packed subsets.
void multiply_packed(std::span<mpz_class> r, Coefficients a, Coefficients b, const Packed& packed,
                     bool square, Options options) {
  a = a.subspan(packed.a.begin, packed.a.length());
  b = b.subspan(packed.b.begin, packed.b.length());
  r = r.subspan(packed.a.begin + packed.b.begin, a.size() + b.size() - 1);
  const std::size_t width = packed.width();
  const std::size_t a_limbs = packed_limbs(a.size(), width);
  const std::size_t b_limbs = square ? 0 : packed_limbs(b.size(), width);
  const std::size_t r_limbs = packed_limbs(r.size(), width);
  const std::size_t limbs = a_limbs + b_limbs + r_limbs;
  const std::size_t bytes = limbs * sizeof(mp_limb_t);
  const std::size_t an = packed.a.value_limbs(width);
  const std::size_t bn = packed.b.value_limbs(width);
  options.memory_limit = limit_beside(bytes, an, bn, square, options);

  // Kept memory, since faulting in fresh pages would take longer than the product.
  const Lease workspace(&options);
  const std::span<mp_limb_t> buffer(workspace->scratch(bytes), limbs);
  const auto x = buffer.first(a_limbs);
  const auto y = square ? x : buffer.subspan(a_limbs, b_limbs);
  const auto product = buffer.last(r_limbs);
  pack_slots(x, a, packed.a.longest, width);
  if (!square) {
    pack_slots(y, b, packed.b.longest, width);
  }
  with_context(&options, [&](const Context& context) {
    multiply(product.first(an + bn), x.first(an), y.first(bn), context);
  });
  std::fill(product.begin() + an + bn, product.end(), 0);
  unpack_slots(r, product, sgn(a.back()) * sgn(b.back()), width, x);
}

std::vector<std::size_t> indices_longer_than(std::size_t limbs, Coefficients p) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < p.size(); ++i) {
    if (limbs_in(p[i]) > limbs) {
      indices.push_back(i);
    }
  }
  return indices;
}

/// visit(i, js) for each coefficient of a that is not zero, with those of b that the packed product
/// does not multiply it by.
template <class Visit>
void for_other_terms(Coefficients a, Coefficients b, const Packed& packed, const Visit& visit) {
  const std::vector<std::size_t> nonzero = indices_longer_than(0, b);
  const std::vector<std::size_t> left_out = indices_longer_than(packed.b.longest, b);
  for (const std::size_t i : indices_longer_than(0, a)) {
    visit(i, limbs_in(a[i]) > packed.a.longest ? nonzero : left_out);
  }
}

/// Adds their products to r.
void add_other_terms(std::span<mpz_class> r, Coefficients a, Coefficients b, const Packed& packed,
                     const Options& options) {
  const Options each{options.threads, options.memory_limit, options.cancelled};
  mpz_class term;
  for_other_terms(a, b, packed, [&](std::size_t i, const std::vector<std::size_t>& js) {
    for (const std::size_t j : js) {
      integer::multiply(term.get_mpz_t(), a[i].get_mpz_t(), b[j].get_mpz_t(), &each);
      add_to(r[i + j], term);
    }
    if (options.progress && i + 1 < a.size()) {
      options.progress(fraction_of(i + 1, a.size()));
    }
  });
}

/// The most memory that any of those takes under the limit, or needs beyond it.
std::size_t other_terms_bytes(Coefficients a, Coefficients b, const Packed& packed,
                              const Options& options) {
  const Options each{options.threads, options.memory_limit, options.cancelled};
  std::size_t most = 0;
  for_other_terms(a, b, packed, [&](std::size_t i, const std::vector<std::size_t>& js) {
    for (const std::size_t j : js) {
      const Plan plan =
          plan_for(limbs_in(a[i]), limbs_in(b[j]), &a[i] == &b[j], {active_backend(), &each});
      most = std::max(most, plan.total_bytes);
    }
  });
  return most;
}

/// Throws unless the limit allows those. The error names one that suits the packed product too.
void require_other_terms(std::span<mpz_class> r, Coefficients a, Coefficients b,
                         const Packed& packed, bool square, const Options& options) {
  const std::size_t least = other_terms_bytes(a, b, packed, options);
  if (least <= options.memory_limit) {
    return;
  }
  const auto whole = [&](const Options& probe) { multiply_packed(r, a, b, packed, square, probe); };
  throw_memory_limit(options.memory_limit,
                     packed.empty() ? least : std::max(least, least_limit(options, whole)));
}

/// Options for a stage of the work, whose own progress covers [from, to] of the whole.
Options stage(Options options, double from, double to) {
  if (options.progress) {
    options.progress = [report = options.progress, from, to](double fraction) {
      report(from + fraction * (to - from));
    };
  }
  return options;
}

}  // namespace

std::vector<mpz_class> multiply_by_kronecker(Coefficients a, Coefficients b,
                                             const Options& options) {
  const bool square = a.data() == b.data() && a.size() == b.size();
  const auto [packed, cost] = cheapest_split(a, b, square);
  if (cost / 64 > max_limbs) {
    throw Error(NTTMUL_ERROR_TOO_LARGE,
                "these polynomials amount to an integer product that exceeds the limit of " +
                    std::to_string(max_limbs) + " limbs");
  }
  std::vector<mpz_class> r(a.empty() || b.empty() ? 0 : a.size() + b.size() - 1);
  if (options.memory_limit != 0 && packed.cost() != cost) {
    require_other_terms(r, a, b, packed, square, options);
  }
  double done = 0;
  if (!packed.empty()) {
    done = fraction_of(packed.cost(), cost);
    multiply_packed(r, a, b, packed, square, stage(options, 0, done));
  }
  if (packed.cost() != cost) {
    add_other_terms(r, a, b, packed, stage(options, done, 1));
  }
  if (options.progress) {
    options.progress(1);
  }
  return r;
}

}  // namespace nttmul::detail
