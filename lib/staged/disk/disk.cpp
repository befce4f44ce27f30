#include "staged/disk/disk.hpp"

#include "staged/disk/file_store.hpp"
#include "staged/disk/streamed.hpp"
#include "staged/driver.hpp"
#include "staged/limit.hpp"

namespace nttmul::detail {
namespace {

FilesPlan plan_within(std::size_t limit, Problem problem, const Context& context) {
  problem.memory_limit = limit;
  return plan_files(problem, context.backend.tuning, machine_caches());
}

[[noreturn]] void throw_least_memory(std::size_t limit, const Problem& problem,
                                     const Context& context) {
  std::size_t enough = 2 * limit;
  while (!plan_within(enough, problem, context).exists()) enough *= 2;
  for (std::size_t low = limit; enough - low > 1;) {
    const std::size_t middle = low + (enough - low) / 2;
    (plan_within(middle, problem, context).exists() ? enough : low) = middle;
  }
  throw_memory_limit(limit, enough);
}

}  // namespace

void multiply_on_disk(File& result, File& a, File& b, File& scratch, const Context& context,
                      const std::function<void(Stage)>& on_stage) {
  const Checksum::Pair moduli = Checksum::random_primes();
  OperandFile first(a, moduli);
  OperandFile second(b, moduli);
  if (first.limbs() == 0 || second.limbs() == 0) return File::reserve({{result, 1}});
  check_staged_sizes(first.limbs(), second.limbs());
  ResultFile product(result, first.limbs() + second.limbs(), moduli);
  ProductFiles files{{&first, first.is_same_file(second) ? &first : &second},
                     product,
                     scratch,
                     [&](Stage stage, std::size_t done, std::size_t total) {
                       if (on_stage) on_stage(stage);
                       if (has_callbacks(context.options)) report(*context.options, done, total);
                     }};
  auto& [longer, shorter] = files.operands;
  if (longer->limbs() < shorter->limbs()) std::swap(longer, shorter);

  const Problem problem{longer->limbs(), shorter->limbs(), longer == shorter, context.threads()};
  std::size_t limit = context.memory_limit();
  if (limit == 0) limit = default_disk_memory(product.limbs() * sizeof(Word));
  const FilesPlan plan = plan_within(limit, problem, context);
  if (plan.streamed) {
    multiply_streamed(*plan.streamed, files, context);
  } else if (plan.staged) {
    StagedProduct staged(*plan.staged, 0, context);
    FileStore store(*plan.staged, files);
    staged.run(store);
  } else {
    throw_least_memory(limit, problem, context);
  }
  product.finish(*longer, *shorter);
}

}  // namespace nttmul::detail
