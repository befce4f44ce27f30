#include "multiply.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <iostream>
#include <memory>
#include <nttmul/mpi.hpp>
#include <optional>
#include <vector>

#include "file_kind.hpp"
#include "multiply/limbs.hpp"
#include "output.hpp"
#include "shared_file.hpp"
#include "staged/disk/numbers.hpp"

namespace nttmul::command {
namespace {

using detail::Checksum;
using detail::File;
using detail::Group;
using detail::Range;
using detail::Word;

/// Of some limbs of a file that has so many.
Range bytes_of(Range limbs, std::size_t bytes) {
  return {std::min(limbs.begin * sizeof(Word), bytes), std::min(limbs.end * sizeof(Word), bytes)};
}

/// An operand's file, and this rank's block of it. Each rank reads for itself, as it would read a
/// file on disk: the file may be a copy on its own node, and one that changes is an error.
class SpreadOperand {
 public:
  SpreadOperand(const std::string& path, const Checksum::Pair& moduli)
      : path_(path), opened_(File::to_read(path)), file_(opened_, moduli) {
    constexpr std::size_t samples = 64;
    Checksum sum(moduli);
    for (std::size_t i = 0; i <= samples && file_.limbs() != 0; ++i) {
      const std::size_t at = (file_.limbs() - 1) * i / samples * sizeof(Word);
      Word limb = 0;
      opened_.read(at, std::as_writable_bytes(std::span(&limb, 1))
                           .first(std::min(sizeof limb, file_.bytes() - at)));
      sum.add(i, {&limb, 1});
    }
    sample_ = {file_.bytes(), sum.residues()[0]};
  }

  /// Its length, and a checksum of a few limbs all over it. A node may see another file by its
  /// name.
  using Sample = std::array<Word, 2>;
  [[nodiscard]] const Sample& sample() const { return sample_; }

  [[nodiscard]] const detail::OperandFile& file() const { return file_; }
  [[nodiscard]] const std::vector<Word>& block() const { return block_; }

  void require_same(const Sample& on_rank_0) const {
    if (sample_ != on_rank_0) {
      throw Error(NTTMUL_ERROR_IO, path_ + " is not the same on every rank");
    }
  }

  void warn_if_not_raw() {
    if (const auto warning = raw_warning(opened_)) {
      std::cerr << "nttmul-mpi: warning: " + *warning + '\n';
    }
  }

  void read(const Group& group) {
    const Range own = group.even_part(file_.limbs());
    block_.resize(own.size());
    const Range bytes = bytes_of(own, file_.bytes());
    opened_.read(bytes.begin, std::as_writable_bytes(std::span(block_)).first(bytes.size()));
  }

 private:
  std::string path_;
  File opened_;
  detail::OperandFile file_;
  Sample sample_{};
  std::vector<Word> block_;
};

/// What a rank knows of a, b and the product.
struct Findings {
  std::array<Checksum::Pair, 3> residues{};
  std::size_t product_bytes = 0;  ///< up to the last of its own that is not zero
};

class SpreadJob {
 public:
  SpreadJob(const Group& group, const SpreadArguments& arguments)
      : group_(group), arguments_(arguments), moduli_(Checksum::random_primes()) {
    group.broadcast(moduli_);
  }

  void run() {
    group_.together([&] { open(); });
    std::array samples{a_->sample(), b().sample()};
    group_.broadcast(samples);
    group_.together([&] {
      a_->require_same(samples[0]);
      b().require_same(samples[1]);
      a_->read(group_);
      if (b_) {
        b_->read(group_);
      }
    });
    product_ = mpi::fft_mul(group_.communicator(), a_->block(), b().block(), arguments_.options);
    release_memory();
    write(verify());
  }

 private:
  [[nodiscard]] const SpreadOperand& b() const { return b_ ? *b_ : *a_; }
  [[nodiscard]] std::size_t limbs() const { return a_->file().limbs() + b().file().limbs(); }

  void open() {
    findings_.resize(group_.size());
    a_ = std::make_unique<SpreadOperand>(arguments_.a, moduli_);
    b_ = std::make_unique<SpreadOperand>(arguments_.b, moduli_);
    if (a_->file().is_same_file(b_->file())) {
      b_.reset();
    }
    if (group_.rank() == 0) {
      a_->warn_if_not_raw();
      if (b_) {
        b_->warn_if_not_raw();
      }
      File::reserve({{output_.emplace(arguments_.output).file(), limbs() * sizeof(Word) + 1}});
    }
  }

  /// Returns the length of the product, without its high zeros.
  std::size_t verify() {
    const auto residues = [&](std::size_t limbs, const std::vector<Word>& block) {
      Checksum part(moduli_);
      part.add(group_.even_part(limbs).begin, block);
      return part.residues();
    };
    Findings own{{residues(a_->file().limbs(), a_->block()),
                  residues(b().file().limbs(), b().block()), residues(limbs(), product_)}};
    if (const std::size_t bits = detail::bit_length(detail::trimmed(std::span(product_)))) {
      own.product_bytes =
          group_.even_part(limbs()).begin * sizeof(Word) + detail::ceil_div(bits, CHAR_BIT);
    }
    group_.gather(own, std::span(findings_));

    std::array sums{Checksum(moduli_), Checksum(moduli_), Checksum(moduli_)};
    std::size_t bytes = 1;
    for (const Findings& found : findings_) {
      for (std::size_t i = 0; i < sums.size(); ++i) {
        sums[i].add(found.residues[i]);
      }
      bytes = std::max(bytes, found.product_bytes);
    }
    group_.together([&] {
      a_->file().require_unchanged();
      b().file().require_unchanged();
      sums[2].require_product(sums[0], sums[1]);
    });
    return bytes;
  }

  /// The output has a name only for as long as this takes.
  void write(std::size_t bytes) {
    std::array<char, PATH_MAX> hidden{};
    group_.together([&] {
      if (output_) {
        output_->file().resize(bytes);
        std::filesystem::absolute(output_->share()).native().copy(hidden.data(), hidden.size() - 1);
      }
    });
    group_.broadcast(hidden);
    std::optional<RemovedOnSignal> removal;  // on every rank, in case rank 0 is killed
    group_.together([&] {
      if (!output_) {
        removal.emplace(hidden.data());
      }
    });
    const Range own = bytes_of(group_.even_part(limbs()), bytes);
    Checksum written(moduli_);
    written.add(findings_[group_.rank()].residues[2]);
    write_blocks(group_, hidden.data(), arguments_.output,
                 {own.begin, std::as_bytes(std::span(product_)).first(own.size()), written});
    group_.together([&] {
      if (output_) {
        output_->commit();
      }
    });
  }

  const Group& group_;
  const SpreadArguments& arguments_;
  Checksum::Pair moduli_;
  std::unique_ptr<SpreadOperand> a_;
  std::unique_ptr<SpreadOperand> b_;  // unless it is a
  std::optional<OutputFile> output_;  // on rank 0
  std::vector<Word> product_;
  std::vector<Findings> findings_;
};

}  // namespace

void multiply_files(const Group& group, const SpreadArguments& arguments) {
  SpreadJob(group, arguments).run();
}

}  // namespace nttmul::command
