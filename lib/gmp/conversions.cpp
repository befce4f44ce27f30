#include <cstring>
#include <memory>

#include "arithmetic/from_digits.hpp"
#include "arithmetic/to_digits.hpp"
#include "gmp/operations.hpp"
#include "gmp/takeover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail::take {
namespace {

bool is_base(int base) { return base >= 2 && base <= max_base; }

bool gains(const Floors::Floor& floor, std::size_t size) {
  return backend_within(Scope::documented) != nullptr && reaches(floor, size);
}

/// 0 to leave the call to GMP.
std::size_t text_bytes(int base, mpz_srcptr a) {
  if (!gains(floors.to_digits, mpz_size(a)) || base < -36 || base > max_base) return 0;
  return integer::text_bytes(a, base);
}

/// A block of GMP's allocator, whose functions are told its size.
class Text {
 public:
  explicit Text(std::size_t bytes) : data_(static_cast<char*>(gmp_allocate(bytes))), bytes_(bytes) {
    mp_get_memory_functions(nullptr, &reallocate_, &free_);
  }
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;
  ~Text() {
    if (data_ != nullptr) free_(data_, bytes_);
  }

  /// Returns the length.
  std::size_t write(int base, mpz_srcptr a) { return integer::to_text(data_, bytes_, base, a, {}); }

  [[nodiscard]] const char* data() const { return data_; }

  /// The block, cut to so many bytes.
  char* release(std::size_t bytes) {
    if (bytes != bytes_) data_ = static_cast<char*>(reallocate_(data_, bytes_, bytes));
    return std::exchange(data_, nullptr);
  }

 private:
  char* data_;
  std::size_t bytes_;
  void* (*reallocate_)(void*, std::size_t, std::size_t) = nullptr;
  void (*free_)(void*, std::size_t) = nullptr;
};

}  // namespace

std::optional<char*> to_text(char* buffer, int base, mpz_srcptr a) {
  std::optional<char*> result;
  const std::size_t bytes = text_bytes(base, a);
  if (bytes == 0) return result;
  attempt(mpz_size(a), [&] {
    if (buffer != nullptr) {
      prefault(buffer, bytes - 1);
      integer::to_text(buffer, bytes, base, a, {});
      result = buffer;
    } else {
      Text text(bytes);
      result = text.release(text.write(base, a) + 1);
    }
  });
  return result;
}

std::optional<std::size_t> to_stream(std::FILE* stream, int base, mpz_srcptr a) {
  const std::size_t bytes = text_bytes(base, a);
  std::optional<Text> text;
  std::size_t length = 0;
  if (bytes == 0 || !attempt(mpz_size(a), [&] { length = text.emplace(bytes).write(base, a); }))
    return {};
  if (stream == nullptr) stream = stdout;
  const std::size_t written = std::fwrite(text->data(), 1, length, stream);
  return std::ferror(stream) != 0 ? 0 : written;
}

// A text that is refused goes to GMP, whose white space is that of the locale.
std::optional<int> from_text(mpz_ptr r, const char* text, int base) {
  const std::string_view all = text;
  if (!gains(floors.digits, all.size()) || (base != 0 && !is_base(base))) return {};
  const bool done = attempt(all.size() / 64, [=] { integer::from_text(r, all, base, in_place()); });
  return done ? std::optional(0) : std::nullopt;
}

std::optional<std::size_t> limbs_to_digits(unsigned char* digits, int base, mp_ptr a,
                                           mp_size_t an) {
  if (!gains(floors.to_digits, an) || !is_base(base) || a[an - 1] == 0) return {};
  DigitRoom room{reinterpret_cast<char*>(digits), never};
  const bool done = attempt(an, [&] {
    prefault(digits, mpn_sizeinbase(a, an, base) - 1);
    to_digits(room, ConstLimbs(a, an), Radix::of_values(base), {active_backend()});
  });
  return done ? std::optional(room.length) : std::nullopt;
}

// After leading zeros GMP counts some high zero limbs, by no rule but that of its own algorithm.
std::optional<mp_size_t> limbs_from_digits(mp_ptr r, const unsigned char* digits, std::size_t count,
                                           int base) {
  std::optional<std::size_t> size;
  if (!gains(floors.digits, count) || !is_base(base) || digits[0] == 0) return {};
  attempt(count / 64, [&] {
    prefault(r, count * (std::bit_width<unsigned>(base) - 1) / 8);
    size = from_digits(r, {reinterpret_cast<const char*>(digits), count}, Radix::of_values(base),
                       {active_backend()});
  });
  return size;
}

}  // namespace nttmul::detail::take
