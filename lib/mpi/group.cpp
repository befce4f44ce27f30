#include "mpi/group.hpp"

#include <array>
#include <cstdio>
#include <new>
#include <nttmul/nttmul.hpp>

#include "runtime/mapping.hpp"

namespace nttmul::detail {
namespace {

/// An exception as it travels. Describing one takes no memory, as it may be for the lack of any.
struct Failure {
  nttmul_status status = NTTMUL_ERROR_CANCELLED;
  std::array<char, 1024> message{};
};

class RankHasNoMemory : public std::bad_alloc {
 public:
  explicit RankHasNoMemory(const Failure& failure) : failure_(failure) {}
  [[nodiscard]] const char* what() const noexcept override { return failure_.message.data(); }

 private:
  Failure failure_;
};

/// False if the exception is not the library's, but a callback's.
bool describe(const std::exception_ptr& exception, const char* prefix, Failure& failure) {
  const auto set = [&](nttmul_status status, const char* what) {
    failure.status = status;
    static_cast<void>(
        std::snprintf(failure.message.data(), failure.message.size(), "%s%s", prefix, what));
  };
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    set(error.status(), error.what());
  } catch (const NoMemory& error) {
    set(NTTMUL_ERROR_NO_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    set(NTTMUL_ERROR_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    set(NTTMUL_ERROR_CANCELLED, error.what());
    return false;
  } catch (...) {
    set(NTTMUL_ERROR_CANCELLED, "a callback threw an exception");
    return false;
  }
  return true;
}

}  // namespace

void check_mpi(int code, const char* action, const std::string& object) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> words{};
  int length = 0;
  MPI_Error_string(code, words.data(), &length);
  throw Error(NTTMUL_ERROR_IO, std::string("cannot ") + action + (object.empty() ? "" : " ") +
                                   object + ": " + words.data());
}

Group::Group(MPI_Comm communicator) : communicator_(communicator) {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (started == 0 || ended != 0) {
    throw Error(NTTMUL_ERROR_ARGUMENT,
                "MPI is not running: call it between MPI_Init and MPI_Finalize");
  }
  if (communicator == MPI_COMM_NULL) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "the communicator is MPI_COMM_NULL");
  }
  int between_groups = 0;
  int rank = 0;
  int size = 0;
  check_mpi(MPI_Comm_test_inter(communicator, &between_groups), "use the communicator");
  if (between_groups != 0) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "the communicator is an intercommunicator");
  }
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &size);
  rank_ = rank;
  size_ = size;
}

void Group::agree(const std::exception_ptr& exception) const {
  const auto rank = static_cast<int>(rank_);
  const auto nobody = static_cast<int>(size_);
  std::array votes{exception ? rank : nobody, exception ? 1 : 0};
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, votes.data(), 2, MPI_INT, MPI_MIN, communicator_),
            "hear from the ranks");
  const auto [first, all_failed] = votes;
  if (first == nobody) return;

  std::array<char, 24> prefix{};
  if (all_failed == 0)
    static_cast<void>(std::snprintf(prefix.data(), prefix.size(), "rank %d: ", first));
  Failure failure;
  const bool passes_on = rank == first && !describe(exception, prefix.data(), failure);
  broadcast(failure, first);
  if (passes_on) std::rethrow_exception(exception);
  if (failure.status == NTTMUL_ERROR_NO_MEMORY) throw RankHasNoMemory(failure);
  throw Error(failure.status, failure.message.data());
}

}  // namespace nttmul::detail
