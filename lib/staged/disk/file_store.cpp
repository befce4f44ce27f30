#include "staged/disk/file_store.hpp"

#include <algorithm>

#include "multiply/limbs.hpp"

namespace nttmul::detail {
namespace {

std::size_t slab_bytes(const StagedPlan& plan) {
  return plan.slab_words(plan.slab_columns) * sizeof(Word);
}

std::size_t slabs_in_result(const StagedPlan& plan) {
  return plan.square ? 0 : (plan.an + plan.bn) * sizeof(Word) / slab_bytes(plan);
}

}  // namespace

FileStore::FileStore(const StagedPlan& plan, const ProductFiles& files, Limbs slots)
    : plan_(plan),
      files_(files),
      slots_(slots.data(), slots.size_bytes()),
      row_starts_(plan.shape.row_count()) {
  File& result = files.result.file();
  const std::size_t result_bytes = round_up(files.result.limbs() * sizeof(Word), sector_bytes);
  File::reserve({{files.scratch, scratch_bytes(plan)}, {result, result_bytes}});
  set_aligned(files.scratch, plan.has_aligned_tiles());
  set_aligned(result, plan.has_aligned_tiles());
  for (OperandFile* operand : files.operands) set_aligned(operand->file(), plan.has_aligned_runs());
}

std::size_t FileStore::scratch_bytes(const StagedPlan& plan) {
  return plan.operands() * plan.residue_bytes() - slabs_in_result(plan) * slab_bytes(plan);
}

void FileStore::read_operand(std::size_t operand, std::size_t step, Word* limbs) {
  const Runs runs = plan_.runs(plan_.slab(step));
  const std::size_t present = runs.below(plan_.operand_limbs(operand));
  transfers_.add(ceil_div(present, runs.length), [=, this](std::size_t row) {
    const std::size_t first = row * runs.length;
    files_.operands[operand]->read(runs.start(row),
                                   {limbs + first, std::min(runs.length, present - first)});
  });
}

void FileStore::write_slab(std::size_t operand, std::size_t step, Word* tiles) {
  move_slab(Way::write, operand, step, tiles);
}

void FileStore::read_stripes(std::size_t stripe, Word* tiles) {
  if (!plan_.square) move_stripe(Way::read, 1, stripe, tiles + plan_.stripe_words());
  transfers_.fence();  // a's part of the slot still holds a stripe that is being written
  move_stripe(Way::read, 0, stripe, tiles);
}

void FileStore::write_stripe(std::size_t stripe, Word* tiles) {
  move_stripe(Way::write, 0, stripe, tiles);
}

void FileStore::read_slab(std::size_t step, Word* tiles) {
  if (step == 0) set_aligned(files_.result.file(), plan_.has_aligned_runs());
  move_slab(Way::read, 0, step, tiles);
}

void FileStore::write_product(std::size_t step, Word* limbs) {
  const Runs runs = plan_.runs(plan_.slab(step));
  transfers_.add(runs.count, [=, this](std::size_t row) {
    const ConstLimbs run(limbs + row * runs.length, runs.length);
    const std::size_t waiting = row_starts_[row].take(run, step == 0);
    if (waiting < run.size()) files_.result.write(runs.start(row), run, waiting);
  });
}

std::size_t FileStore::RowStart::take(ConstLimbs run, bool is_first) {
  if (last) return 0;
  std::size_t taken = is_first ? first.size() : 0;
  move_limbs(first, run.first(taken));
  for (; taken < run.size() && run[taken] == ~Word{0}; ++taken) ++ones;
  if (taken < run.size()) last = run[taken++];
  return taken;
}

void FileStore::add_carries(Limbs carries, Limbs spare) {
  ResultFile& result = files_.result;
  result.file().bypass_cache(false);
  const Runs rows = plan_.runs(plan_.columns_of(0));
  std::array<Word, carry_limbs> carry{};
  for (std::size_t row = 0; row < rows.count; ++row) {
    RowStart& start = row_starts_[row];
    const Word overflow = add(start.first, carry);
    const Range ones{rows.start(row) + carry_limbs, rows.start(row) + carry_limbs + start.ones};
    result.write(rows.start(row), start.first);
    result.fill(ones, overflow != 0 ? 0 : ~Word{0}, spare);
    move_limbs(carry, carries.subspan(row * carry_limbs, carry_limbs));
    if (start.last) {
      result.write(ones.end, std::array{*start.last + overflow});
    } else {
      add(carry, overflow);
    }
  }
}

void FileStore::move(Way way, std::size_t operand, std::size_t step, std::size_t first,
                     Limbs words) const {
  const std::size_t lent = operand == 0 ? 0 : slabs_in_result(plan_);
  File& file = step < lent ? files_.result.file() : files_.scratch;
  const std::size_t slab =
      step < lent ? step * slab_bytes(plan_)
                  : operand * plan_.residue_bytes() + (step - lent) * slab_bytes(plan_);
  if (way == Way::read) {
    file.read(slab + first * sizeof(Word), std::as_writable_bytes(words));
  } else {
    file.write(slab + first * sizeof(Word), std::as_bytes(words));
  }
}

void FileStore::move_slab(Way way, std::size_t operand, std::size_t step, Word* tiles) {
  transfers_.add_in_parts(plan_.slab_words(plan_.slab(step).size()),
                          [=, this](std::size_t first, std::size_t size) {
                            move(way, operand, step, first, {tiles + first, size});
                          });
}

void FileStore::move_stripe(Way way, std::size_t operand, std::size_t stripe, Word* tiles) {
  transfers_.add(plan_.slabs(), [=, this](std::size_t step) {
    const Range columns = plan_.slab(step);
    move(way, operand, step, plan_.offset_in_slab(stripe, columns.size()),
         {tiles + plan_.tile_words(stripe, columns.begin),
          plan_.tile_words(stripe, columns.size())});
  });
}

}  // namespace nttmul::detail
