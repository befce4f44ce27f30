// What one call of many products works with: its memory, its threads and its progress.
// Throughout this folder, B is 2^64.
#pragma once

#include <atomic>
#include <exception>
#include <optional>

#include "multiply/limbs.hpp"
#include "multiply/product.hpp"

namespace nttmul::detail {

/// What an algorithm needs, known before it starts.
struct Needs {
  std::size_t limbs = 0;    ///< of temporaries at one time, at most
  std::size_t longest = 0;  ///< the limbs of its longest product, or of GMP's heap, at most
  std::size_t work = 0;     ///< the limbs of all its products, roughly

  /// For this and then that, or that while this holds its temporaries.
  [[nodiscard]] Needs then(const Needs& next) const {
    return {std::max(limbs, next.limbs), std::max(longest, next.longest), work + next.work};
  }
  [[nodiscard]] Needs around(const Needs& inner) const {
    return {limbs + inner.limbs, std::max(longest, inner.longest), work + inner.work};
  }
};

/// Scratch that is enough for any product of up to so many limbs, if need be in pieces.
constexpr std::size_t least_scratch_bytes(std::size_t limbs) {
  return limbs * sizeof(Word) + 16 * page_bytes;
}

class Computation {
 public:
  /// Throws, before any work, if the memory limit is too low for these needs and for what the call
  /// keeps elsewhere.
  Computation(const Context& context, const Needs& needs, std::size_t kept_bytes = 0);
  Computation(const Computation&) = delete;
  Computation& operator=(const Computation&) = delete;

  /// The lowest memory limit that the constructor accepts, with nothing kept elsewhere.
  static std::size_t least_limit(const Needs& needs);

  /// Temporaries, which last as long as the frame. Frames nest like those of the stack.
  class Frame {
   public:
    explicit Frame(Computation& computation) : owner_(computation), free_(computation.free_) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() { owner_.free_ = free_; }

    /// With any contents.
    Limbs take(std::size_t size) {
      Limbs& free = owner_.free_;
      if (size > free.size()) throw_underestimate(size - free.size());
      return std::exchange(free, free.subspan(size)).first(size);
    }

   private:
    Computation& owner_;
    Limbs free_;
  };

  [[nodiscard]] const Backend& backend() const { return caller_.backend; }
  [[nodiscard]] bool forces_transform() const { return caller_.force_transform; }
  [[nodiscard]] bool is_watched() const { return watched_; }
  [[nodiscard]] bool is_limited() const { return limit_ != 0; }
  [[nodiscard]] Workspace& workspace() const { return *workspace_; }

  /// The options of a product that starts now, with what the memory limit leaves for it.
  [[nodiscard]] Context context();

  /// Whether so many more bytes can be kept for long, beside a product that takes `scratch_bytes`.
  [[nodiscard]] bool can_keep(std::size_t bytes, std::size_t scratch_bytes) const;

  /// Counts memory from elsewhere against the limit, until the call ends.
  void count_kept(std::size_t bytes) { reserved_bytes_ += bytes; }

  /// r = a * b, for any lengths.
  void multiply(Limbs r, ConstLimbs a, ConstLimbs b);

  /// The first limbs of r = x, which lies elsewhere. If it throws, it has written nothing.
  void copy(Limbs r, ConstLimbs x);

  /// Runs run(context), and counts it as so much work.
  template <class Run>
  void step(std::size_t work, const Run& run) {
    Context inner = context();
    if (watched_ && work >= slice_limbs) inner.options = watch(work);
    run(inner);
    advance(work);
  }

  void advance(std::size_t work) {
    done_ += work;
    if (watched_ && done_ - reported_ >= task_limbs) report_at(done_);
  }

  /// The last word to the callbacks.
  void finish();

  /// task(range) for ranges of `step` that cover 0 to size, on all threads. It must not throw.
  template <class Task>
  void share(std::size_t size, std::size_t step, std::size_t work, const Task& task) {
    const unsigned threads = useful_threads(options_.threads, work);
    Executor executor =
        workspace_->executor(caller_.kernels(), threads, watched_ ? watch(work) : nullptr);
    executor.run_ranges(size, step, 1, [&](Range some, unsigned /*thread*/) { task(some); });
    advance(work);
  }

  /// task(index, computation) for each index below count. Short tasks go to one thread each, with
  /// a computation of its own; long ones run in turn on this one, whose threads share each product.
  template <class Task>
  void for_each(std::size_t count, const Needs& each, const Task& task) {
    const std::size_t batch = ceil_div(task_limbs, each.work + 1);
    const unsigned threads = enlist(ceil_div(count, batch), each);
    if (threads == 1) {
      for (std::size_t i = 0; i < count; ++i) task(i, *this);
      return;
    }
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    Executor executor = workspace_->executor(caller_.kernels(), threads,
                                             watched_ ? watch(count * each.work) : nullptr);
    executor.run(ceil_div(count, batch), 1, [&](std::size_t first, unsigned thread) {
      try {
        Computation own(caller_, workspace_->helper(thread), each);
        const std::size_t end = std::min(count, (first + 1) * batch);
        for (std::size_t i = first * batch; i < end && !failed; ++i) task(i, own);
      } catch (...) {
        if (!failed.exchange(true)) failure = std::current_exception();
      }
    });
    if (failure) std::rethrow_exception(failure);
    advance(count * each.work);
  }

  /// Needs::limbs was too low. That is a fault of the library's, which more memory would not cure.
  [[noreturn]] static void throw_underestimate(std::size_t limbs);

 private:
  /// On one of the workers, with no limit and no callbacks.
  Computation(const Context& caller, Workspace& workspace, const Needs& needs);

  /// How many threads should take so many tasks. Each then has a workspace.
  unsigned enlist(std::size_t tasks, const Needs& each);

  /// Options whose progress from 0 to 1 is the next `work` of ours.
  const Options* watch(std::size_t work);
  void report_at(std::size_t done);

  Context caller_;
  Options options_;   // of a product, without callbacks
  Options watching_;  // and with them

  std::optional<Lease> lease_;
  Workspace* workspace_ = nullptr;

  Limbs free_;
  std::size_t limit_ = 0;           // of memory
  std::size_t reserved_bytes_ = 0;  // of that, beside the scratch
  std::size_t least_bytes_ = 0;     // of that, for the longest product

  bool watched_ = false;
  std::size_t total_ = 1;
  std::size_t done_ = 0;
  std::size_t reported_ = 0;
};

}  // namespace nttmul::detail
