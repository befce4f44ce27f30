#include "mpi/exchange.hpp"

#include <algorithm>

namespace nttmul::detail {

void Exchange::Message::append(const Word* first, std::size_t words) {
  const std::size_t begin = std::max(position_, chunk_.begin);
  const std::size_t end = std::min(position_ + words, chunk_.end);
  if (begin < end) {
    MPI_Get_address(first + (begin - position_), &addresses_.emplace_back());
    lengths_.push_back(static_cast<int>(end - begin));
    words_ += end - begin;
  }
  position_ += words;
}

Exchange::Exchange(const Group& group, std::size_t most_parts, std::size_t chunk_words)
    : group_(group),
      communicator_(group.communicator()),
      chunk_words_(chunk_words),
      sent_{std::vector<int>(group.size()), std::vector<MPI_Datatype>(group.size(), MPI_UINT64_T)},
      received_(sent_),
      zeros_(group.size()) {
  message_.lengths_.reserve(most_parts);
  message_.addresses_.reserve(most_parts);
  // On a communicator of one rank, MPICH 4.0 gives a collective's message to a receive that the
  // caller has posted for any tag.
  if (group.size() == 1) {
    check_mpi(MPI_Comm_dup(group.communicator(), &communicator_), "copy the communicator");
  }
}

Exchange::~Exchange() {
  free_types();
  if (group_.size() == 1) MPI_Comm_free(&communicator_);
}

void Exchange::run_chunk(Range chunk, const Describe& sent, const Describe& received) {
  group_.together([&] {
    sent_words_ += make_types(sent_, chunk, sent);
    make_types(received_, chunk, received);
  });
  check_mpi(
      MPI_Alltoallw(MPI_BOTTOM, sent_.counts.data(), zeros_.data(), sent_.types.data(), MPI_BOTTOM,
                    received_.counts.data(), zeros_.data(), received_.types.data(), communicator_),
      "exchange data between the ranks");
  free_types();
}

std::size_t Exchange::make_types(Side& side, Range chunk, const Describe& describe) {
  std::size_t words = 0;
  for (std::size_t peer = 0; peer < group_.size(); ++peer) {
    message_.chunk_ = chunk;
    message_.position_ = message_.words_ = 0;
    message_.lengths_.clear();
    message_.addresses_.clear();
    describe(peer, message_);
    if (message_.words_ == 0) continue;
    check_mpi(MPI_Type_create_hindexed(static_cast<int>(message_.lengths_.size()),
                                       message_.lengths_.data(), message_.addresses_.data(),
                                       MPI_UINT64_T, &side.types[peer]),
              "describe a message");
    side.counts[peer] = 1;
    check_mpi(MPI_Type_commit(&side.types[peer]), "describe a message");
    if (peer != group_.rank()) words += message_.words_;
  }
  return words;
}

void Exchange::free_types() {
  for (Side* side : {&sent_, &received_}) {
    for (std::size_t peer = 0; peer < group_.size(); ++peer) {
      if (side->counts[peer] != 0) MPI_Type_free(&side->types[peer]);
      side->counts[peer] = 0;
      side->types[peer] = MPI_UINT64_T;
    }
  }
}

}  // namespace nttmul::detail
