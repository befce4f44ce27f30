// Checks that poly_ring refuses a text before it multiplies anything.
#pragma once

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <nttmul/poly.hpp>
#include <nttmul/ring.hpp>
#include <string_view>

namespace nttmul::test {

/// Options under which any dense product fails the test.
inline RingOptions without_products(RingOptions options = {}) {
  options.product = [](auto a, auto b) {
    BOOST_FAIL("a dense product was started");
    return convolve(a, b);
  };
  return options;
}

inline void check_refused(std::string_view text, nttmul_status status, std::size_t offset,
                          std::string_view cause, const RingOptions& options = {}) {
  BOOST_TEST_INFO_SCOPE(text.substr(0, 50));
  try {
    (void)poly_ring(text, without_products(options));
    BOOST_ERROR("accepted");
  } catch (const ExpressionError& error) {
    BOOST_TEST(error.status() == status);
    BOOST_TEST(error.offset() == offset);
    BOOST_TEST(std::string_view(error.what()).find(cause) != std::string_view::npos, error.what());
  }
}

}  // namespace nttmul::test
