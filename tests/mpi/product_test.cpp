// Products over the ranks, against GMP. Every rank runs every case, with the same random numbers.
// No check ends a case, which would leave the other ranks waiting.
#include "mpi/product.hpp"

#include <sys/resource.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <fstream>
#include <nttmul/mpi.hpp>
#include <string>

#include "mpi/world.hpp"
#include "process/usage.hpp"
#include "support/limbs.hpp"

namespace {

int commits_to_fail = 0;

}  // namespace

/// Through MPI's profiling interface.
extern "C" int MPI_Type_commit(MPI_Datatype* type) {  // NOLINT(readability-identifier-naming)
  return commits_to_fail > 0 && --commits_to_fail == 0 ? MPI_ERR_NO_MEM : PMPI_Type_commit(type);
}

namespace nttmul::test {
namespace {

struct Session {
  Session() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { MPI_Finalize(); }
};

BOOST_TEST_GLOBAL_FIXTURE(Session);

using Block = std::span<const mp_limb_t>;

struct Ranks : World {
  [[nodiscard]] bool is_last() const { return world.rank() + 1 == world.size(); }

  [[nodiscard]] Block even(const Limbs& whole) const {
    const mpi::Block own = mpi::even_block(communicator, whole.size());
    return Block(whole).subspan(own.first, own.size);
  }

  /// Among the blocks are empty ones, and ones of a few limbs.
  [[nodiscard]] Block uneven(const Limbs& whole) const {
    std::vector<std::size_t> cuts{0, whole.size()};
    while (cuts.size() <= world.size()) {
      cuts.push_back(
          uniform(0, 1) == 0
              ? uniform(0, whole.size())
              : std::min(cuts[uniform(0, cuts.size() - 1)] + uniform(0, 10), whole.size()));
    }
    std::ranges::sort(cuts);
    return Block(whole).subspan(cuts[world.rank()], cuts[world.rank() + 1] - cuts[world.rank()]);
  }

  void check(const Limbs& a, const Limbs& b, const Options& options = {}) const {
    const Limbs whole = gmp_product(a, b);
    BOOST_TEST(
        std::ranges::equal(mpi::fft_mul(communicator, even(a), even(b), options), even(whole)),
        a.size() << " x " << b.size());
    const Block x = uneven(a);
    const Block y = &a == &b ? x : uneven(b);
    const Block expected = uneven(whole);
    Limbs r = repeated_limbs(expected.size(), 7);
    mpi::fft_mul(communicator, r, x, y, options);
    BOOST_TEST(std::ranges::equal(r, expected), a.size() << " x " << b.size() << ", unevenly");
  }

  /// The call must fail on every rank with one message, and leave the communicator in order.
  template <class Call>
  void check_fails(nttmul_status status, const std::string& part, const Call& call) const {
    std::string message = "no error";
    try {
      call();
    } catch (const Error& error) {
      BOOST_TEST(error.status() == status);
      message = error.what();
    } catch (const std::bad_alloc& error) {
      BOOST_TEST(NTTMUL_ERROR_NO_MEMORY == status);
      message = error.what();
    }
    BOOST_TEST(message.find(part) != std::string::npos, message << " lacks " << part);
    std::size_t first = std::hash<std::string>()(message);
    world.broadcast(first);
    BOOST_TEST(first == std::hash<std::string>()(message));
    check({5}, {7});
  }

  MPI_Comm communicator = MPI_COMM_WORLD;
};

std::string words_for(int code) {
  std::array<char, MPI_MAX_ERROR_STRING> words{};
  int length = 0;
  MPI_Error_string(code, words.data(), &length);
  return words.data();
}

BOOST_FIXTURE_TEST_SUITE(over_ranks, Ranks)

BOOST_AUTO_TEST_CASE(any_sizes_in_any_blocks_give_gmps_product) {
  check({}, {});
  check({}, {1, 2});
  for (std::size_t round = 0; round < scaled(20, 4); ++round) {
    const Limbs a = any_limbs(log_uniform(1, 200'000));
    const Options options{.threads = static_cast<unsigned>(uniform(1, 3))};
    check(a, any_limbs(log_uniform(1, 200'000)), options);
    if (round % 4 == 0) check(a, a, options);
  }
  const std::size_t n = scaled(1'500'000, 150'000);
  check(random_limbs(n), random_limbs(n + 1), {.threads = 2});
}

BOOST_AUTO_TEST_CASE(carries_cross_all_ranks) {
  for (const std::size_t n : {1, 3, 20, 5000, 120'000}) {
    const Limbs ones = ones_limbs(n);
    check(ones, ones);
    check(ones, ones_limbs(log_uniform(1, n)));
    // One more than (B^n - 1) / 3, times 3, carries from the lowest limb to the highest.
    Limbs third = repeated_limbs(n, ~mp_limb_t{0} / 3);
    ++third[0];
    check(third, {3});
  }
}

BOOST_AUTO_TEST_CASE(products_chain_without_being_gathered) {
  Limbs whole = random_limbs(3000);
  Limbs block(even(whole).begin(), even(whole).end());
  for (int squarings = 0; squarings < 4; ++squarings) {
    block = mpi::fft_mul(communicator, block, block);
    whole = gmp_product(whole, whole);
  }
  BOOST_TEST(std::ranges::equal(block, even(whole)));
}

BOOST_AUTO_TEST_CASE(a_part_of_the_ranks_multiplies_among_the_callers_own_messages) {
  const int rank = static_cast<int>(world.rank());
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, -rank, &communicator);
  world = detail::Group(communicator);
  int received = 0;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, communicator, &request);
  check(random_limbs(30'000 + rank % 2), random_limbs(20'000));
  const int sent = 42;
  MPI_Send(&sent, 1, MPI_INT, static_cast<int>(world.rank()), 0, communicator);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  BOOST_TEST(received == sent);
  MPI_Comm_free(&communicator);
}

BOOST_AUTO_TEST_CASE(long_messages_go_in_chunks_and_each_byte_moves_once) {
  const Limbs a = random_limbs(100'000);
  const Limbs b = random_limbs(100'000);
  const Limbs whole = gmp_product(a, b);
  Limbs r(even(whole).size());
  const auto multiply = [&](std::size_t chunk_words) {
    std::size_t sent = multiply_spread(
        world, [&](std::size_t) { return std::span(r); }, even(a), even(b), {}, chunk_words);
    MPI_Allreduce(MPI_IN_PLACE, &sent, 1, MPI_UINT64_T, MPI_SUM, communicator);
    return sent;
  };
  const std::size_t sent = multiply(1001);
  BOOST_TEST(std::ranges::equal(r, even(whole)));
  BOOST_TEST(sent == multiply(detail::max_message_words));
  BOOST_TEST(sent * world.size() <= 10 * 8 * whole.size() * (world.size() - 1));
}

BOOST_AUTO_TEST_CASE(a_bad_argument_on_one_rank_is_the_same_error_on_all) {
  Limbs a(100, 1);
  Limbs r(200, 7);
  const auto on_last = [&](auto bad, auto good) { return is_last() ? bad : good; };
  check_fails(NTTMUL_ERROR_ARGUMENT, "the product needs size " + std::to_string(200 * world.size()),
              [&] { mpi::fft_mul(communicator, std::span(r).first(on_last(199, 200)), a, a); });
  check_fails(NTTMUL_ERROR_ARGUMENT, "the second operand is a null pointer", [&] {
    mpi::fft_mul(communicator, r, a,
                 on_last(Block(static_cast<mp_limb_t*>(nullptr), 100), Block(a)));
  });
  check_fails(NTTMUL_ERROR_OVERLAP,
              world.size() == 1 ? "the result"
                                : "rank " + std::to_string(world.size() - 1) + ": the result",
              [&] { mpi::fft_mul(communicator, r, a, on_last(Block(r).first(100), Block(a))); });
  check_fails(NTTMUL_ERROR_TOO_LARGE, "too large", [&] {
    mpi::fft_mul(communicator, r, a,
                 Block(a.data(), on_last(NTTMUL_MAX_STAGED_LIMBS, std::size_t{100})));
  });
  check_fails(NTTMUL_ERROR_MEMORY_LIMIT, "needs at least",
              [&] { mpi::fft_mul(communicator, r, a, a, {.memory_limit = on_last(1000U, 0U)}); });
  check_fails(NTTMUL_ERROR_ARGUMENT, "MPI_COMM_NULL",
              [&] { mpi::fft_mul(MPI_COMM_NULL, r, a, a); });
  BOOST_TEST(r == Limbs(200, 7));
}

BOOST_AUTO_TEST_CASE(mpi_failing_to_describe_a_message_on_one_rank_is_the_same_error_on_all) {
  const Limbs a = random_limbs(100'000);
  commits_to_fail = is_last() ? 3 : 0;
  check_fails(NTTMUL_ERROR_IO, "cannot describe a message: " + words_for(MPI_ERR_NO_MEM),
              [&] { static_cast<void>(mpi::fft_mul(communicator, even(a), even(a))); });
}

BOOST_AUTO_TEST_CASE(one_rank_may_watch_and_cancel_for_all) {
  const Limbs a = random_limbs(100'000);
  std::vector<double> seen;
  Options options;
  if (is_last()) options.progress = [&](double done) { seen.push_back(done); };
  static_cast<void>(mpi::fft_mul(communicator, even(a), even(a), options));
  BOOST_TEST((!is_last() || (seen.size() > 3 && std::ranges::is_sorted(seen) && seen.back() == 1)));
  for (const double when : {0.0, 0.3, 0.6}) {
    seen = {0};
    if (is_last()) options.cancelled = [&] { return seen.back() >= when; };
    check_fails(NTTMUL_ERROR_CANCELLED, "cancelled",
                [&] { static_cast<void>(mpi::fft_mul(communicator, even(a), even(a), options)); });
  }
}

BOOST_AUTO_TEST_CASE(no_memory_on_one_rank_is_the_same_error_on_all,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  const Limbs a = random_limbs(2'000'000);
  Limbs r(2 * a.size());
  release_memory();
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  check_fails(NTTMUL_ERROR_NO_MEMORY, "out of memory", [&] {
    const rlimit lowered{own_memory("VmSize:") + (40 << 20), before.rlim_max};
    if (is_last()) setrlimit(RLIMIT_AS, &lowered);
    mpi::fft_mul(communicator, r, a, a);
  });
  setrlimit(RLIMIT_AS, &before);
}

BOOST_AUTO_TEST_CASE(a_rank_takes_at_most_8_times_its_share,
                     *boost::unit_test::enable_if<!NTTMUL_SANITIZED>()) {
  constexpr std::size_t n = 2'000'000;  // on each rank
  release_memory();
  std::ofstream("/proc/self/clear_refs") << 5;  // which restarts the peak
  const std::size_t before = own_memory("VmRSS:");
  const Limbs r = mpi::fft_mul(communicator, ones_limbs(n), ones_limbs(n));
  BOOST_TEST(own_memory("VmHWM:") - before <= 8 * 8 * r.size());
  BOOST_TEST((!is_last() || r.back() == ~mp_limb_t{0}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
