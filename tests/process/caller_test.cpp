// What a caller may bring along: a floating-point mode, a small stack, operands at the edge of its
// memory, settings in the environment.
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cfenv>
#include <cstdint>
#include <cstdlib>
#include <future>
#include <span>
#include <string>

#include "process/scenario.hpp"
#include "support/calculation.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace nttmul::test {
namespace {

#if defined(__x86_64__)
constexpr std::uint64_t flush_to_zero = 0x8040;  // of results, and of inputs
std::uint64_t control_word() { return _mm_getcsr(); }
void set_control_word(std::uint64_t word) { _mm_setcsr(static_cast<unsigned>(word)); }
#elif defined(__aarch64__)
constexpr std::uint64_t flush_to_zero = 1 << 24;
std::uint64_t control_word() {
  std::uint64_t word = 0;
  asm volatile("mrs %0, fpcr" : "=r"(word));
  return word;
}
void set_control_word(std::uint64_t word) { asm volatile("msr fpcr, %0" : : "r"(word)); }
#else
constexpr std::uint64_t flush_to_zero = 0;
std::uint64_t control_word() { return 0; }
void set_control_word(std::uint64_t /*word*/) {}
#endif

/// The first calls build the tables, and start the threads, in the mode that `enter` sets.
void check_in_mode(const std::vector<Trial>& trials, const std::function<void()>& enter) {
  const auto calculations = every_function(scaled(9'000, 700));
  on_every_backend([&] {
    const auto state = [] {
      return std::array<std::uint64_t, 3>{control_word(), static_cast<unsigned>(std::fegetround()),
                                          static_cast<unsigned>(std::fetestexcept(FE_ALL_EXCEPT))};
    };
    std::feclearexcept(FE_ALL_EXCEPT);
    enter();
    const auto before = state();
    for (const Trial& trial : trials) {
      trial.check({.threads = 3});
      trial.check();
      require(state() == before, "the floating-point state is kept by " + trial.description());
    }
    for (const Calculation& each : calculations) {
      each.check({.threads = 2, .progress = [](double /*fraction*/) {}});
      require(state() == before, "the floating-point state is kept by " + each.description());
    }
    require(scratch_bytes(large, large) > 0 && next_cyclic_size(large) >= large, "plans are made");
    require(state() == before, "the floating-point state is kept by planning");
  });
}

void on_small_stack(const std::function<void()>& work) {
  using Task = std::packaged_task<void()>;
  Task task(work);
  const auto start = [](void* argument) -> void* {
    (*static_cast<Task*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread{};
  // Sanitizers pad every local variable.
  require(pthread_attr_init(&attributes) == 0 &&
              pthread_attr_setstacksize(&attributes, (sanitized ? 2048 : 128) << 10) == 0 &&
              pthread_create(&thread, &attributes, start, &task) == 0,
          "the thread starts");
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  task.get_future().get();
}

/// Limbs between two unreadable pages, touching the one after them or the one before.
class FencedLimbs {
 public:
  FencedLimbs(const Limbs& limbs, bool at_end, int protection) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE)) / sizeof(mp_limb_t);
    const std::size_t room = (limbs.size() + page - 1) / page * page;
    bytes_ = (room + 2 * page) * sizeof(mp_limb_t);
    mapping_ = mmap(nullptr, bytes_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(mapping_ != MAP_FAILED, "mmap succeeds");
    const std::span inside(static_cast<mp_limb_t*>(mapping_) + page, room);
    limbs_ = at_end ? inside.last(limbs.size()) : inside.first(limbs.size());
    require(mprotect(inside.data(), inside.size_bytes(), PROT_READ | PROT_WRITE) == 0, "unfenced");
    std::copy(limbs.begin(), limbs.end(), limbs_.begin());
    require(mprotect(inside.data(), inside.size_bytes(), protection) == 0, "protected");
  }
  FencedLimbs(const FencedLimbs&) = delete;
  FencedLimbs& operator=(const FencedLimbs&) = delete;
  ~FencedLimbs() { munmap(mapping_, bytes_); }

  [[nodiscard]] std::span<mp_limb_t> limbs() const { return limbs_; }

 private:
  void* mapping_;
  std::size_t bytes_;
  std::span<mp_limb_t> limbs_;
};

void check_fenced(std::size_t an, std::size_t bn) {
  const Limbs a = random_limbs(an);
  const Limbs b = random_limbs(bn);
  for (const Trial& trial : {Trial(Call::product, a, b), Trial(Call::square, a, {}),
                             Trial(Call::cyclic, a, b, next_cyclic_size(an)),
                             Trial(Call::prepared, a, b, an), Trial(Call::convolution, a, b)}) {
    for (const bool at_end : {true, false}) {
      const FencedLimbs x(a, at_end, PROT_READ);
      const FencedLimbs y(b, at_end, PROT_READ);
      const FencedLimbs r(Limbs(trial.expected().size()), at_end, PROT_READ | PROT_WRITE);
      trial.run_on(r.limbs(), x.limbs(), y.limbs(), {});
      require(std::ranges::equal(r.limbs(), trial.expected()), trial.description() + " is right");
    }
  }
}

/// With `name` set to `value`, calls fail with a message that holds every one of `words`.
void check_refused(const char* name, const std::string& value, std::vector<std::string> words) {
  words.insert(words.end(), {name, value});
  const std::string failure = failure_in_child([&] {
    setenv(name, value.c_str(), 1);
    const mpz_class a = to_mpz(random_limbs(large));
    mpz_class r = 7;
    const Error error = error_of([&] { fft_mul(r.get_mpz_t(), a.get_mpz_t(), a.get_mpz_t()); });
    require(error.status() == NTTMUL_ERROR_ENVIRONMENT, "the status blames the environment");
    require(nttmul_mpz_mul(r.get_mpz_t(), a.get_mpz_t(), a.get_mpz_t()) == error.status(),
            "a second call, from C, fails alike");
    require(r == 7, "the result is unchanged");
    for (const std::string message : {error.what(), nttmul_last_error()}) {
      for (const std::string& word : words) {
        require(message.find(word) != std::string::npos, (message + " names ").append(word));
      }
    }
  });
  BOOST_TEST(failure.empty(), name << '=' << value << ": " << failure);
}

}  // namespace

BOOST_AUTO_TEST_CASE(exact_in_every_rounding_mode) {
  const auto trials = every_call();
  constexpr std::array modes = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
  for (const int mode : std::span(modes).first(scaled(modes.size(), 1))) {
    check_in_mode(trials, [=] { require(std::fesetround(mode) == 0, "the mode is set"); });
  }
}

BOOST_AUTO_TEST_CASE(exact_with_flush_to_zero_and_with_raised_flags) {
  check_in_mode(every_call(), [] {
    set_control_word(control_word() | flush_to_zero);
    std::feraiseexcept(FE_INVALID | FE_UNDERFLOW);
  });
}

#ifdef __GLIBC__
// Most Arm cores have no traps, and there this changes nothing.
BOOST_AUTO_TEST_CASE(springs_no_floating_point_trap) {
  check_in_mode(every_call(), [] { feenableexcept(FE_ALL_EXCEPT); });
}
#endif

BOOST_AUTO_TEST_CASE(fits_a_stack_of_128_kib) {
  const auto trials = every_call();
  on_every_backend([&] {
    on_small_stack([&] {
      check_all(trials);
      check_all(trials, {.threads = 2});
    });
  });
}

// Below the crossovers it is GMP's stack that counts, which is deepest at some thousands of limbs.
BOOST_AUTO_TEST_CASE(arithmetic_fits_a_stack_of_128_kib) {
  std::vector<Calculation> calculations;
  for (std::size_t n = 500; n < scaled(12'000, 1'000); n += uniform(n / 2, n)) {
    for (const Calculation& each : every_function(n)) calculations.push_back(each);
    const mpz_class d = random_integer_of(n);
    calculations.push_back({Function::tdiv_qr, {random_integer_of(n + 590), d}});
    calculations.push_back({Function::tdiv_q, {random_integer_of(9 * n), d}});
    calculations.push_back({Function::powm, {d, -3, 4 * d * d + 1}});
  }
  on_every_backend([&] {
    on_small_stack([&] {
      for (const Calculation& each : calculations) each.check();
    });
  });
}

BOOST_AUTO_TEST_CASE(touches_nothing_beside_operands_and_result) {
  on_every_backend([] {
    for (std::size_t n = 1; n <= scaled(64, 24); ++n) check_fenced(n, uniform(1, n));
    for (std::size_t round = 0; round < scaled(40, 6); ++round) {
      const std::size_t n = log_uniform(64, 8'000);
      check_fenced(n, round % 2 == 0 ? n : log_uniform(1, n));
    }
    check_fenced(large + uniform(0, 64), scaled(large, 3'000) + uniform(0, 64));
  });
}

BOOST_AUTO_TEST_CASE(the_fastest_backend_is_the_default) {
  BOOST_TEST(failure_in_child([] {
               unsetenv("NTTMUL_BACKEND");
               require(backend() == machine_backends().front(), "the fastest is chosen");
             }) == "");
}

BOOST_AUTO_TEST_CASE(an_unusable_backend_is_an_error_that_lists_the_usable_ones) {
  const std::vector<std::string> usable = machine_backends();
  for (const char* const name : {"avx512ifma", "avx512f", "avx2", "neon", "abacus"}) {
    if (std::ranges::count(usable, name) == 0) check_refused("NTTMUL_BACKEND", name, usable);
  }
}

BOOST_AUTO_TEST_CASE(a_malformed_thread_count_is_an_error) {
  for (const char* const count : {"many", "-1", "2x", "1.5", "99999999999999999999"}) {
    check_refused("NTTMUL_THREADS", count, {});
  }
}

}  // namespace nttmul::test
