#include "call.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <optional>

namespace {

struct Variable {
  Variable() { mpz_init(z); }
  Variable(const Variable&) = delete;
  ~Variable() {
    if (!view) mpz_clear(z);
  }

  void hold(mpz_srcptr value, long limbs) {
    room = std::max<long>(limbs, mpz_size(value));
    if (room > 0) mpz_realloc2(z, 64 * room);
    mpz_set(z, value);
    block = serial_number(z->_mp_d);
  }

  /// Shares the limbs of `other` if that is a view of the same magnitude.
  void hold_read_only(mpz_srcptr value, const Variable& other) {
    const bool shares = other.view && mpz_cmpabs(value, other.z) == 0;
    if (!shares) pages.emplace(value->_mp_d, 8 * std::max<long>(mpz_size(value), 1));
    mpz_roinit_n(z, shares ? other.z->_mp_d : pages->as<mp_limb_t>(), value->_mp_size);
    view = true;
  }

  bool kept() const { return z->_mp_alloc == room && serial_number(z->_mp_d) == block; }

  mpz_t z;
  long room = 0;
  size_t block = 0;
  bool view = false;
  std::optional<ReadOnly> pages;
};

}  // namespace

void show_bytes(const char* label, const void* data, size_t bytes) {
  uint64_t digest = bytes;
  for (size_t i = 0; i < bytes; i += 8) {
    uint64_t word = 0;
    std::memcpy(&word, static_cast<const char*>(data) + i, std::min<size_t>(8, bytes - i));
    digest = (digest ^ word) * 0x9e3779b97f4a7c15;
    digest ^= digest >> 32;
  }
  std::printf(" %s=%016llx", label, static_cast<unsigned long long>(digest));
}

void watch_errno(const std::function<void()>& call) {
  errno = EDOM;
  call();
  std::printf(errno == EDOM ? " ->" : " -> errno-changed");
}

void check(const Arguments& arguments, const std::function<void(Variables)>& call) {
  const auto& [operands, needs, accumulates] = arguments;
  const long results = needs.size(), count = results + operands.size();

  // Argument i is the variable home[i], which the line names by a letter. Results never share one.
  std::vector<long> home(count, -1);
  for (long i = results; i < count; ++i) {
    home[i] = results + (std::ranges::find(operands, operands[i - results]) - operands.begin());
  }
  for (long i = 0; i < results; ++i) {
    const long alias = operands.empty() || one_in(2) ? i : home[results + below(operands.size())];
    home[i] = accumulates ? results : alias == home[0] ? i : alias;
  }

  std::vector<Variable> variables(count);
  std::vector<mpz_ptr> pointers;
  for (long i = 0; i < count; ++i) {
    Variable& v = variables[home[i]];
    const bool is_new = std::ranges::find(pointers, v.z) == pointers.end();
    if (i < results) {
      const long need = needs[i];
      const long room = one_of({0, below(need + 1), need - 1, need, need, 2 * need + 1});
      const Integer stale = integer(room > 0 ? log_uniform(room) : 0);
      v.hold(home[i] == i ? stale : operands[home[i] - results], room);
    } else if (is_new && one_in(2)) {
      v.hold_read_only(operands[i - results], variables[std::max(i - 1, 0L)]);
    } else if (is_new) {
      v.hold(operands[i - results], 0);
    }
    pointers.push_back(v.z);
    std::printf(" %c[%d", static_cast<char>('a' + home[i]), v.z->_mp_size);
    v.view ? std::printf(" read-only]") : std::printf(" in %ld]", v.room);
  }

  watch_errno([&] { call(pointers.data()); });

  for (long i = 0; i < count; ++i) {
    if (std::ranges::find(pointers, pointers[i]) != pointers.begin() + i) continue;
    const Variable& v = variables[home[i]];
    const long size = mpz_size(v.z);
    require(v.view || size <= v.z->_mp_alloc, "an integer is larger than its block");
    std::printf(" %c[%d]", static_cast<char>('a' + home[i]), v.z->_mp_size);
    show_limbs("limbs", v.z->_mp_d, size);
    const long need = i < results ? needs[i] : 0;
    if (v.room >= std::max(need, 1L)) std::printf(v.kept() ? " kept" : " moved");
  }
}
