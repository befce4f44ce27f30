// The ranks of a communicator, and how they fail together. Only collectives are used, so no
// message of the caller's can be mistaken for one of the library's.
#pragma once

#include <mpi.h>

#include <exception>
#include <span>
#include <string>
#include <type_traits>

#include "plan/shape.hpp"

namespace nttmul::detail {

/// Throws "cannot ACTION: " and MPI's words unless the code is MPI_SUCCESS.
void check_mpi(int code, const char* action, const std::string& object = {});

class Group {
 public:
  /// Throws unless MPI is running and this is an intracommunicator.
  explicit Group(MPI_Comm communicator);

  [[nodiscard]] MPI_Comm communicator() const { return communicator_; }
  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// This rank's part of so many things.
  [[nodiscard]] Range even_part(std::size_t count) const {
    return {static_cast<std::size_t>(DoubleWord{count} * rank_ / size_),
            static_cast<std::size_t>(DoubleWord{count} * (rank_ + 1) / size_)};
  }

  /// Runs work that calls no collective. If it throws on any rank, all throw the first one's error.
  template <class Work>
  void together(const Work& work) const {
    std::exception_ptr failure;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    agree(failure);
  }

  /// `all` has room for every rank's.
  template <class T>
  void gather(const T& own, std::span<T> all) const {
    static_assert(std::is_trivially_copyable_v<T>);
    check_mpi(
        MPI_Allgather(&own, sizeof(T), MPI_BYTE, all.data(), sizeof(T), MPI_BYTE, communicator_),
        "gather from the ranks");
  }

  template <class T>
  void broadcast(T& value, int root = 0) const {
    static_assert(std::is_trivially_copyable_v<T>);
    check_mpi(MPI_Bcast(&value, sizeof(T), MPI_BYTE, root, communicator_),
              "broadcast to the ranks");
  }

 private:
  void agree(const std::exception_ptr& exception) const;

  MPI_Comm communicator_;
  std::size_t rank_ = 0;
  std::size_t size_ = 0;
};

}  // namespace nttmul::detail
