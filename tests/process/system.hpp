// Stands between the library and the system: counts what it takes, and refuses on request.
// operator new is replaced; the functions of the system that meson.build lists are wrapped by the
// linker.
#pragma once

#include <atomic>
#include <cstddef>

namespace nttmul::test {

/// While it lives, grants `granted` requests for memory and refuses the next `refused`.
class Shortage {
 public:
  Shortage(long granted, long refused);
  Shortage(const Shortage&) = delete;
  Shortage& operator=(const Shortage&) = delete;
  ~Shortage();

  /// Whether the latest shortage refused anything.
  static bool struck();
};

struct Holdings {
  long blocks = 0;  ///< from operator new
  long mapped_pages = 0;
  long gmp_bytes = 0;  ///< after use_custom_gmp_allocator()

  bool operator==(const Holdings&) const = default;
};

Holdings holdings();

/// Gives GMP an allocator that takes part in shortages, and that aborts when it is handed a block
/// of another's, or the wrong size. No integer may be alive.
void use_custom_gmp_allocator();

inline std::atomic<long> threads_started = 0;
inline std::atomic<long> threads_joined = 0;

/// The most that were started and not yet joined.
inline std::atomic<long> most_threads = 0;

/// If set, what getpid returns, and what /proc/sys/vm/overcommit_memory holds.
inline std::atomic<int> process_id = 0;
inline std::atomic<const char*> overcommit_setting = nullptr;

/// pthread_create fails once threads_started has reached this.
inline std::atomic<long> thread_quota = 1'000'000;

}  // namespace nttmul::test
