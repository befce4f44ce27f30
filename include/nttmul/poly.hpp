// Polynomial products on the engine of the integer product. Coefficients are listed from X^0 up.
// A product has a.size() + b.size() - 1 of them, and none if either operand is empty.
// Failures are reported as in <nttmul/nttmul.hpp>.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/poly.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <nttmul/nttmul.hpp>
#include <ranges>
#include <span>
#include <vector>

namespace nttmul {

/// r = a * b modulo `modulus`, where 0 stands for 2^64. a and b need not be reduced; r is.
/// r has exactly the product's length and overlaps neither operand.
NTTMUL_API void convolve(std::span<std::uint64_t> r, std::span<const std::uint64_t> a,
                         std::span<const std::uint64_t> b, std::uint64_t modulus,
                         const Options& options = {});
[[nodiscard]] NTTMUL_API std::vector<std::uint64_t> convolve(std::span<const std::uint64_t> a,
                                                             std::span<const std::uint64_t> b,
                                                             std::uint64_t modulus,
                                                             const Options& options = {});

// The templates below are the interface; this is how they reach the library.
namespace detail {

/// std::integral leaves out the 128-bit types unless GNU extensions are on.
template <class T>
concept BuiltInInteger =
    std::integral<T> || std::same_as<T, __int128_t> || std::same_as<T, __uint128_t>;

template <class Range>
concept IntegerRange = std::ranges::contiguous_range<Range> && std::ranges::sized_range<Range> &&
    BuiltInInteger<std::ranges::range_value_t<Range> >;

/// A list in braces may mix values of int64_t and uint64_t.
using IntegerList = std::initializer_list<__int128_t>;

struct IntegerArray {
  template <IntegerRange Range, class T = std::ranges::range_value_t<Range> >
  explicit IntegerArray(Range& range)
      : data(std::ranges::data(range)),
        size(std::ranges::size(range)),
        width(sizeof(T)),
        is_signed(static_cast<T>(-1) < static_cast<T>(1)),
        is_uint64(std::same_as<T, std::uint64_t>) {}

  friend bool operator==(const IntegerArray&, const IntegerArray&) = default;

  const void* data;
  std::size_t size;
  std::size_t width;  ///< in bytes
  bool is_signed;
  bool is_uint64;
};

}  // namespace detail

NTTMUL_API void convolve(std::span<std::uint64_t> r, const detail::IntegerArray& a,
                         const detail::IntegerArray& b, std::uint64_t modulus,
                         const Options& options);
NTTMUL_API std::vector<std::uint64_t> convolve(const detail::IntegerArray& a,
                                               const detail::IntegerArray& b, std::uint64_t modulus,
                                               const Options& options);

/// The same for contiguous ranges of any built-in integer types, or lists in braces. A coefficient
/// counts by its value, so -1 is modulus - 1.
template <detail::IntegerRange A = detail::IntegerList,
          detail::IntegerRange B = detail::IntegerList>
void convolve(std::span<std::uint64_t> r, A&& a, B&& b, std::uint64_t modulus,
              const Options& options = {}) {
  convolve(r, detail::IntegerArray(a), detail::IntegerArray(b), modulus, options);
}
template <detail::IntegerRange A = detail::IntegerList,
          detail::IntegerRange B = detail::IntegerList>
[[nodiscard]] std::vector<std::uint64_t> convolve(A&& a, B&& b, std::uint64_t modulus,
                                                  const Options& options = {}) {
  return convolve(detail::IntegerArray(a), detail::IntegerArray(b), modulus, options);
}

/// a * b in Z[X].
[[nodiscard]] NTTMUL_API std::vector<mpz_class> convolve(std::span<const mpz_class> a,
                                                         std::span<const mpz_class> b,
                                                         const Options& options = {});

}  // namespace nttmul

#endif
