// What a call must leave as it was in the process: its signals, its threads and its mappings.
#include <pthread.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <chrono>
#include <csetjmp>
#include <csignal>
#include <fstream>
#include <nttmul/arithmetic.hpp>
#include <string>
#include <thread>

#include "process/scenario.hpp"
#include "process/usage.hpp"

namespace nttmul::test {
namespace {

using namespace std::chrono_literals;

sigjmp_buf landing;

void on_fastest_backend(const std::function<void()>& scenario) {
  const std::string failure = failure_on_backend(machine_backends().front(), scenario);
  BOOST_TEST(failure.empty(), failure);
}

/// A sanitizer would report what a jump leaves behind, or put off the signal.
boost::test_tools::assertion_result unsanitized(boost::unit_test::test_unit_id /*id*/) {
  return !sanitized;
}

void ring_after(std::chrono::microseconds delay) {
  const itimerval timer{{}, {0, delay.count()}};
  require(setitimer(ITIMER_REAL, &timer, nullptr) == 0, "the timer is set");
}

/// Repeats `work` until it is left by a jump.
void until_jump(const std::function<void()>& work) {
  if (sigsetjmp(landing, 1) != 0) return;
  while (true) work();
}

void reuse_stack() {
  std::array<volatile char, 200'000> bytes{};
  for (volatile char& byte : bytes) byte = 0x55;
}

/// Nothing may go on writing r.
void require_at_rest(Limbs& r) {
  reuse_stack();
  std::ranges::fill(r, 7);
  std::this_thread::sleep_for(5ms);
  require(std::ranges::count(r, 7) == std::ssize(r), "no thread works on after the jump");
}

bool is_blocked(int signal) {
  sigset_t mask;
  pthread_sigmask(SIG_SETMASK, nullptr, &mask);
  return sigismember(&mask, signal) == 1;
}

/// Whether the bytes lie in one mapping, as mremap needs.
bool is_one_mapping(const void* data, std::size_t bytes) {
  const auto first = reinterpret_cast<std::uintptr_t>(data);
  std::ifstream maps("/proc/self/maps");
  std::uintptr_t begin = 0;
  std::uintptr_t end = 0;
  char dash = 0;
  for (std::string rest; std::getline(maps >> std::hex >> begin >> dash >> end, rest);) {
    if (begin <= first && first + bytes <= end) return true;
  }
  return false;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_handler_may_jump_out_again_and_again,
                     *boost::unit_test::precondition(unsanitized)) {
  const Trial trial(Call::product, random_limbs(4 * large), random_limbs(4 * large));
  const Limbs a = random_limbs(4 * large);
  Limbs r(2 * a.size());
  on_fastest_backend([&] {
    require(std::signal(SIGALRM, [](int) { siglongjmp(landing, 1); }) != SIG_ERR, "it is set");
    trial.check({.threads = 3});
    const std::size_t before = mapped_bytes();
    for (unsigned round = 0; round < 60; ++round) {
      const std::chrono::microseconds delay(uniform(500, 9'000));
      bool set = false;
      until_jump([&] {
        if (!std::exchange(set, true)) ring_after(delay);
        fft_mul(r, a, a, {.threads = 1 + round % 3});
      });
      require_at_rest(r);
    }
    trial.check({.threads = 3});
    require(mapped_bytes() < before + 4 * scratch_bytes(a.size(), a.size()),
            "the scratch of abandoned calls is freed");
  });
}

BOOST_AUTO_TEST_CASE(a_callback_may_jump_out, *boost::unit_test::precondition(unsanitized)) {
  const Limbs a = random_limbs(4 * large);
  Limbs r(2 * a.size());
  on_fastest_backend([&] {
    for (const double limit : {0.01, 0.3, 0.6, 0.8, 0.9}) {
      const auto progress = [=](double fraction) {
        if (fraction > limit) siglongjmp(landing, 1);
      };
      until_jump([&] { fft_mul(r, a, a, {.threads = 3, .progress = progress}); });
      require_at_rest(r);
    }
  });
}

BOOST_AUTO_TEST_CASE(callbacks_and_later_code_have_the_callers_signal_mask) {
  const auto trials = every_call();
  on_fastest_backend([&] {
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, SIGUSR1);
    pthread_sigmask(SIG_SETMASK, &own, nullptr);
    require(raise(SIGUSR1) == 0, "a signal waits, which would end the process");
    const auto check = [](double /*fraction*/ = 0) {
      require(is_blocked(SIGUSR1) && !is_blocked(SIGINT), "the mask is the caller's");
    };
    check_all(trials, {.threads = 3, .progress = check});
    check_all(trials, {.threads = 3});
    release_memory();
    check();
  });
}

BOOST_AUTO_TEST_CASE(a_signal_is_handled_before_a_threaded_product_ends,
                     *boost::unit_test::precondition(unsanitized)) {
  const Limbs a = ones_limbs(1 << 22);
  static Limbs r;
  static std::atomic<bool> unfinished;
  const std::string failure = failure_on_backend("portable", [&] {
    r.resize(2 * a.size());
    require(std::signal(SIGALRM, [](int) { unfinished = r.back() != ~mp_limb_t{0}; }) != SIG_ERR,
            "it is set");
    ring_after(20ms);
    fft_mul(r, a, a, {.threads = 2});
    require(unfinished && r.back() == ~mp_limb_t{0}, "the handler ran, and the product went on");
  });
  BOOST_TEST(failure.empty(), failure);
}

BOOST_AUTO_TEST_CASE(idle_threads_end_and_others_start_for_a_later_call) {
  const Trial trial(Call::product, random_limbs(large), random_limbs(large));
  on_fastest_backend([&] {
    std::thread([] {}).join();  // a sanitizer starts one of its own with the first
    std::this_thread::sleep_for(50ms);
    const std::ptrdiff_t before = thread_count();
    for (int round = 0; round < 3; ++round) {
      std::ptrdiff_t most = 0;
      trial.check(
          {.threads = 3, .progress = [&](double) { most = std::max(most, thread_count()); }});
      require(most > before, "threads start");
      wait_for_thread_count(before);
    }
  });
}

BOOST_AUTO_TEST_CASE(a_call_goes_on_in_a_child_that_its_callback_forks,
                     *boost::unit_test::precondition(unsanitized)) {
  const Trial trial(Call::product, random_limbs(4 * large), random_limbs(4 * large));
  on_fastest_backend([&] {
    pid_t child = -1;
    const auto progress = [&](double fraction) {
      if (fraction > 0 && child == -1 && (child = fork()) == 0) alarm(60);
    };
    trial.check({.threads = 3, .progress = progress});
    int status = -1;
    require(child == 0 || (waitpid(child, &status, 0) == child && status == 0), "the child agrees");
  });
}

BOOST_AUTO_TEST_CASE(only_a_callback_is_a_cancellation_point,
                     *boost::unit_test::precondition(unsanitized)) {
  static const Limbs a = random_limbs(large);
  static Limbs r(2 * large);
  static Limbs spare = r;
  static std::atomic<bool> finished;
  on_fastest_backend([] {
    const auto work = [](void* /*unused*/) -> void* {
      nttmul_options options = NTTMUL_OPTIONS_INIT;
      options.threads = 3;
      pthread_cancel(pthread_self());
      nttmul_mpn_mul_with(r.data(), a.data(), large, a.data(), large, &options);
      nttmul_release_memory();
      finished = true;
      options.progress = [](double fraction, void* /*context*/) {
        if (fraction > 0) pthread_testcancel();
      };
      nttmul_mpn_mul_with(spare.data(), a.data(), large, a.data(), large, &options);
      return nullptr;
    };
    pthread_t thread{};
    void* result = nullptr;
    require(
        pthread_create(&thread, nullptr, work, nullptr) == 0 && pthread_join(thread, &result) == 0,
        "the thread runs");
    require(finished && r == gmp_product(a, a), "the calls finish");
    require(result == PTHREAD_CANCELED, "the request is honoured where a callback asks");
  });
}

BOOST_AUTO_TEST_CASE(the_mapping_of_a_result_is_not_split) {
  const mpz_class a = to_mpz(ones_limbs(400'000));
  on_fastest_backend([&] {
    const mpz_class square = fft_mul(a, a);
    require(is_one_mapping(square.get_mpz_t()->_mp_d, 8 * mpz_size(square.get_mpz_t())),
            "an integer can grow by mremap");
    const std::string text = get_str(square, 16);
    require(is_one_mapping(text.data(), text.size()), "and so can a string");
  });
}

}  // namespace nttmul::test
