#include "multiply.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <nttmul/mpi.hpp>
#include <optional>
#include <vector>

#include "blocks.hpp"
#include "multiply/limbs.hpp"
#include "output.hpp"
#include "staged/disk/numbers.hpp"

namespace nttmul::command {
namespace {

using detail::Checksum;
using detail::File;
using detail::Group;
using detail::Range;
using detail::Word;

/// An operand's file, and this rank's block of it.
class SpreadOperand {
 public:
  SpreadOperand(const std::string& path, const Checksum::Pair& moduli)
      : path_(path), opened_(File::to_read(path)), file_(opened_, moduli) {}

  [[nodiscard]] const detail::OperandFile& file() const { return file_; }
  [[nodiscard]] const std::vector<Word>& block() const { return block_; }

  /// `bytes` is its length as rank 0 sees it.
  void read(const Group& group, std::size_t bytes) {
    if (bytes != file_.bytes()) {
      throw Error(NTTMUL_ERROR_IO, path_ + " is not the same on every rank");
    }
    const Range own = group.even_part(file_.limbs());
    block_.resize(own.size());
    const std::size_t first = std::min(own.begin * sizeof(Word), bytes);
    const std::size_t end = std::min(own.end * sizeof(Word), bytes);
    read_block(path_, first, std::as_writable_bytes(std::span(block_)).first(end - first));
  }

 private:
  std::string path_;
  File opened_;
  detail::OperandFile file_;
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
    std::array bytes{a_->file().bytes(), b().file().bytes()};
    group_.broadcast(bytes);
    group_.together([&] {
      a_->read(group_, bytes[0]);
      if (b_) {
        b_->read(group_, bytes[1]);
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
    a_.emplace(arguments_.a, moduli_);
    if (a_->file().is_same_file(b_.emplace(arguments_.b, moduli_).file())) {
      b_.reset();
    }
    if (group_.rank() == 0) {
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
      const Range own = group_.even_part(limbs());
      const std::size_t first = std::min(own.begin * sizeof(Word), bytes);
      const std::size_t end = std::min(own.end * sizeof(Word), bytes);
      write_block(hidden.data(), arguments_.output, first,
                  std::as_bytes(std::span(product_)).first(end - first));
    });
    group_.together([&] {
      if (output_) {
        output_->commit();
      }
    });
  }

  const Group& group_;
  const SpreadArguments& arguments_;
  Checksum::Pair moduli_;
  std::optional<SpreadOperand> a_;
  std::optional<SpreadOperand> b_;    // unless it is a
  std::optional<OutputFile> output_;  // on rank 0
  std::vector<Word> product_;
  std::vector<Findings> findings_;
};

}  // namespace

void multiply_files(const Group& group, const SpreadArguments& arguments) {
  SpreadJob(group, arguments).run();
}

}  // namespace nttmul::command
