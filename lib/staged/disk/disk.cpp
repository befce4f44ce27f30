#include "staged/disk/disk.hpp"

#include "staged/disk/file_store.hpp"
#include "staged/disk/one_pass.hpp"
#include "staged/driver.hpp"
#include "staged/limit.hpp"

namespace nttmul::detail {
namespace {

/// Throws an Error that names the least memory unless there is a plan.
FilesPlan plan_or_refuse(std::size_t an, std::size_t bn, bool square, const Context& context) {
  check_staged_sizes(an, bn);
  const auto within = [&](std::size_t limit) {
    Problem problem = context.problem(an, bn, square);
    problem.memory_limit = limit;
    return plan_files(problem, context.backend.tuning, machine_caches());
  };
  std::size_t limit = context.memory_limit();
  if (limit == 0) limit = default_disk_memory((an + bn) * sizeof(Word));
  if (const FilesPlan plan = within(limit); plan.exists()) return plan;

  std::size_t enough = 2 * limit;
  while (!within(enough).exists()) enough *= 2;
  for (std::size_t low = limit; enough - low > 1;) {
    const std::size_t middle = low + (enough - low) / 2;
    (within(middle).exists() ? enough : low) = middle;
  }
  throw_memory_limit(limit, enough);
}

}  // namespace

DiskResidues multiply_on_disk(const DiskProduct& job, const Context& context) {
  OperandFile a(job.a, job.moduli);
  OperandFile other(job.b, job.moduli);
  OperandFile& b = a.is_same_file(other) ? a : other;
  if (a.limbs() == 0 || b.limbs() == 0) {
    File::reserve({{job.result, 1}});
    const auto if_zero = [](const OperandFile& x) {
      return x.limbs() == 0 ? std::optional(Checksum::Pair{}) : std::nullopt;
    };
    return {if_zero(a), if_zero(b)};
  }

  const FilesPlan plan = plan_or_refuse(a.limbs(), b.limbs(), &a == &b, context);
  ResultFile product(job.result, a.limbs() + b.limbs(), job.moduli);
  const auto advance = [&](Stage stage, std::size_t done, std::size_t total) {
    a.require_unchanged();
    b.require_unchanged();
    if (job.on_stage) job.on_stage(stage);
    if (has_callbacks(context.options)) report(*context.options, done, total);
  };
  const bool swapped = a.limbs() < b.limbs();
  const ProductFiles files{{swapped ? &b : &a, swapped ? &a : &b}, product, job.scratch, advance};
  if (plan.staged) {
    StagedProduct staged(*plan.staged, 0, context);
    FileStore store(*plan.staged, files, staged.slots());
    staged.run(store);
  } else if (plan.one_pass) {
    multiply_in_one_pass(*plan.one_pass, files, context);
  }
  product.finish(a, b);
  return {a.checksum().residues(), b.checksum().residues(), product.checksum().residues()};
}

std::size_t disk_scratch_bytes(std::size_t a_bytes, std::size_t b_bytes, bool square,
                               const Context& context) {
  const auto limbs = [](std::size_t bytes) {
    return ceil_div(std::max<std::size_t>(bytes, 1), sizeof(Word));
  };
  const auto plan = plan_or_refuse(limbs(a_bytes), limbs(b_bytes), square, context).staged;
  return plan ? FileStore::scratch_bytes(*plan) : 0;
}

}  // namespace nttmul::detail
