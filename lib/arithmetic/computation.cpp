#include "arithmetic/computation.hpp"

namespace nttmul::detail {
namespace {

std::size_t temporary_bytes(const Needs& needs) {
  return round_up(needs.limbs * sizeof(Word), page_bytes);
}

/// Those and the root tables, which stay as large as any product has made them.
std::size_t reserved_bytes(const Needs& needs) {
  const std::size_t roots = std::min(max_known_roots, std::bit_ceil(needs.longest / 8 + 32));
  return temporary_bytes(needs) + table_bytes(max_primes, roots);
}

}  // namespace

Computation::Computation(const Context& context, const Needs& needs, std::size_t kept_bytes)
    : caller_(context),
      options_{.threads = context.threads()},
      limit_(context.memory_limit()),
      least_bytes_(least_scratch_bytes(needs.longest)),
      watched_(has_callbacks(context.options)),
      total_(needs.work + 1) {
  if (watched_) report_at(0);
  reserved_bytes_ = kept_bytes + reserved_bytes(needs);
  context.require(reserved_bytes_ + least_bytes_);
  workspace_ = &*lease_.emplace(context.options);
  free_ = {workspace_->temporaries(temporary_bytes(needs)), needs.limbs};
}

std::size_t Computation::least_limit(const Needs& needs) {
  return reserved_bytes(needs) + least_scratch_bytes(needs.longest);
}

Computation::Computation(const Context& caller, Workspace& workspace, const Needs& needs)
    : caller_{caller.backend, nullptr, caller.force_transform, nullptr, true},
      options_{.threads = 1},
      workspace_(&workspace),
      free_(workspace.temporaries(needs.limbs * sizeof(Word)), needs.limbs) {}

void Computation::throw_underestimate(std::size_t limbs) {
  throw Error(NTTMUL_ERROR_INTERNAL, "internal error: the estimate of temporaries is at least " +
                                         std::to_string(limbs) + " limbs too low");
}

Context Computation::context() {
  if (limit_ != 0) options_.memory_limit = limit_ - reserved_bytes_ - workspace_->held_bytes();
  return {caller_.backend, &options_, caller_.force_transform, workspace_, caller_.on_worker};
}

bool Computation::can_keep(std::size_t bytes, std::size_t scratch_bytes) const {
  const std::size_t taken = reserved_bytes_ + workspace_->held_bytes() + bytes;
  return limit_ == 0 || taken + std::max(scratch_bytes, least_bytes_) <= limit_;
}

void Computation::multiply(Limbs r, ConstLimbs a, ConstLimbs b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (needs_no_plan(a.size(), b.size()) && !forces_transform()) {
    multiply_basecase(r.data(), a.data(), a.size(), b.data(), b.size(), backend());
    return advance(r.size());
  }
  step(r.size(), [&](const Context& inner) { detail::multiply(r, a, b, inner); });
}

void Computation::copy(Limbs r, ConstLimbs x) {
  if (options_.threads == 1 || x.size() < slice_limbs) return move_limbs(r, x);
  workspace_->executor(caller_.kernels(), useful_threads(options_.threads, x.size()), nullptr)
      .run_ranges(x.size(), task_limbs, 0, [&](Range some, unsigned /*thread*/) {
        move_limbs(r.subspan(some.begin), x.subspan(some.begin, some.size()));
      });
}

void Computation::finish() {
  if (std::exchange(watched_, false)) report(*caller_.options, 1, 1);
}

unsigned Computation::enlist(std::size_t tasks, const Needs& each) {
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(options_.threads, tasks));
  if (threads <= 1 || limit_ != 0 || each.longest > max_task_limbs) return 1;
  const bool even = tasks % options_.threads == 0 || tasks >= 4 * std::size_t{options_.threads};
  if (!even && useful_threads(options_.threads, each.longest) >= threads) return 1;
  workspace_->add_helpers(threads);
  return threads;
}

const Options* Computation::watch(std::size_t work) {
  watching_ = options_;
  watching_.progress = [this, work](double fraction) {
    // A multiple of 2^-20, so this is exact and raises no floating-point flag.
    const auto steps = static_cast<std::size_t>(static_cast<int>(fraction * 0x1p20));
    report_at(done_ + static_cast<std::size_t>(DoubleWord{work} * steps >> 20));
  };
  return &watching_;
}

void Computation::report_at(std::size_t done) {
  reported_ = done;
  report(*caller_.options, std::min(done, total_ - 1), total_);
}

}  // namespace nttmul::detail
