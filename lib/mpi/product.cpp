#include "mpi/product.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "api/checks.hpp"
#include "mpi/rank_store.hpp"
#include "staged/limit.hpp"

namespace nttmul::detail {
namespace {

/// What a rank brings to the product.
struct Offer {
  std::size_t an = 0;
  std::size_t bn = 0;
  std::size_t rn = 0;
  bool square = false;
  bool watched = false;
  unsigned threads = 0;
  std::size_t memory_limit = 0;  ///< `never` is none
  Caches caches;
  std::array<char, 16> backend{};
};

Offer offer_of(ConstLimbs a, ConstLimbs b, const Options& options) {
  if (!a.empty()) check_pointer(a.data(), "the first operand");
  if (!b.empty()) check_pointer(b.data(), "the second operand");
  check_staged_sizes(a.size(), b.size());
  Offer offer{.an = a.size(),
              .bn = b.size(),
              .square = same(a, b) || (a.empty() && b.empty()),
              .watched = has_callbacks(&options),
              .threads = std::min(options.threads != 0 ? options.threads : threads(), max_threads),
              .memory_limit = options.memory_limit != 0 ? options.memory_limit : never,
              .caches = machine_caches()};
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  if (level == MPI_THREAD_SINGLE) offer.threads = 1;
  std::string_view(active_backend().name).copy(offer.backend.data(), offer.backend.size() - 1);
  return offer;
}

/// The sums of the sizes, and the terms that suit every rank.
Offer terms_of(std::span<const Offer> offers) {
  Offer all = offers.front();
  for (std::size_t rank = 1; rank < offers.size(); ++rank) {
    const Offer& offer = offers[rank];
    // Each back end packs its residues in its own way.
    if (offer.backend != all.backend) {
      throw Error(NTTMUL_ERROR_ENVIRONMENT,
                  std::string("rank 0 uses the back end ") + all.backend.data() + " and rank " +
                      std::to_string(rank) + " uses " + offer.backend.data() +
                      ": set NTTMUL_BACKEND to one that every machine has");
    }
    all.an += offer.an;
    all.bn += offer.bn;
    all.square = all.square && offer.square;
    all.watched = all.watched || offer.watched;
    all.threads = std::min(all.threads, offer.threads);
    all.memory_limit = std::min(all.memory_limit, offer.memory_limit);
  }
  check_staged_sizes(all.an, all.bn);
  return all;
}

Spread spread_of(const Word* own, std::span<const Offer> offers, std::size_t Offer::*size) {
  Spread number{own, {0}};
  for (const Offer& offer : offers) number.starts.push_back(number.limbs() + offer.*size);
  return number;
}

StagedPlan plan_of(const Offer& terms, std::size_t ranks, const Context& context) {
  const Problem problem{std::max(terms.an, terms.bn), std::min(terms.an, terms.bn), terms.square,
                        terms.threads, terms.memory_limit};
  const StagedPlan plan = plan_spread(problem, ranks, context.backend.tuning, terms.caches);
  if (plan.total_bytes() > terms.memory_limit) {
    throw_memory_limit(terms.memory_limit, plan.total_bytes());
  }
  return plan;
}

}  // namespace

std::size_t multiply_spread(const Group& group, const std::function<Limbs(std::size_t)>& result,
                            ConstLimbs a, ConstLimbs b, const Options& options,
                            std::size_t chunk_words) {
  Offer own;
  std::vector<Offer> offers;
  group.together([&] {
    own = offer_of(a, b, options);
    offers.resize(group.size());
  });
  group.gather(own, std::span(offers));

  Offer terms;
  Limbs r;
  group.together([&] {
    terms = terms_of(offers);
    r = result(terms.an + terms.bn);
    if (r.size() > terms.an + terms.bn) throw_wrong_size(r.size(), terms.an + terms.bn);
    if (!r.empty()) check_pointer(r.data(), "the result");
    if (overlap(r, a) || overlap(r, b)) throw_overlap();
  });
  own.rn = r.size();  // which may depend on the first round
  group.gather(own, std::span(offers));

  SpreadNumbers numbers;
  StagedPlan plan;
  std::optional<StagedProduct> product;
  std::optional<RankStore> store;
  group.together([&] {
    numbers = {{spread_of(a.data(), offers, &Offer::an), spread_of(b.data(), offers, &Offer::bn)},
               spread_of(r.data(), offers, &Offer::rn),
               r};
    if (terms.an < terms.bn) std::swap(numbers.operands[0], numbers.operands[1]);
    if (numbers.result.limbs() != terms.an + terms.bn) {
      throw_wrong_size(numbers.result.limbs(), terms.an + terms.bn);
    }
    if (terms.an == 0 || terms.bn == 0) return;
    const Context context{active_backend(), &options};
    plan = plan_of(terms, group.size(), context);
    product.emplace(plan, group.rank(), context);
    store.emplace(group, plan, *product, numbers, terms.watched ? &options : nullptr, chunk_words);
  });

  if (product) {
    product->run(*store);
  } else {
    std::ranges::fill(r, 0);
  }
  if (terms.watched) group.together([&] { report(options, 1, 1); });
  return store ? store->sent_bytes() : 0;
}

}  // namespace nttmul::detail
