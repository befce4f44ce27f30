// An all-to-all exchange of words that lie anywhere in memory.
//
// MPI counts and displaces in ints. So a message is a datatype of absolute addresses, of which one
// is sent, and a long one goes in chunks.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mpi/group.hpp"

namespace nttmul::detail {

/// 1 GiB, so that not even a count of bytes reaches 2^31.
inline constexpr std::size_t max_message_words = std::size_t{1} << 27;

class Exchange {
 public:
  /// One chunk of the words that go to a peer, or that come from it.
  class Message {
   public:
    /// Only their address is taken, whether they are sent or received.
    void append(const Word* first, std::size_t words);

   private:
    friend Exchange;
    Range chunk_;
    std::size_t position_ = 0;
    std::size_t words_ = 0;  // in the chunk
    std::vector<int> lengths_;
    std::vector<MPI_Aint> addresses_;
  };

  /// For messages of at most so many parts.
  Exchange(const Group& group, std::size_t most_parts, std::size_t chunk_words);

  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;
  ~Exchange();

  /// sent(peer, message) and received(peer, message) append the parts of each. No message on any
  /// rank is longer than `most_words`, which is the same on all.
  template <class Sent, class Received>
  void run(std::size_t most_words, const Sent& sent, const Received& received) {
    for (std::size_t first = 0; first < most_words; first += chunk_words_) {
      run_chunk({first, first + chunk_words_}, std::cref(sent), std::cref(received));
    }
  }

  /// To other ranks, so far.
  [[nodiscard]] std::size_t sent_bytes() const { return sent_words_ * sizeof(Word); }

 private:
  using Describe = std::function<void(std::size_t peer, Message&)>;

  struct Side {
    std::vector<int> counts;
    std::vector<MPI_Datatype> types;
  };

  void run_chunk(Range chunk, const Describe& sent, const Describe& received);

  /// Returns the words for other ranks.
  std::size_t make_types(Side& side, Range chunk, const Describe& describe);
  void free_types();

  const Group& group_;
  MPI_Comm communicator_;
  std::size_t chunk_words_;
  Message message_;
  Side sent_;
  Side received_;
  std::vector<int> zeros_;
  std::size_t sent_words_ = 0;
};

}  // namespace nttmul::detail
