// The C interface of the products and the settings, over the C++ one.
#include <nttmul/nttmul.h>

#include <nttmul/poly.hpp>
#include <string>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "api/status.hpp"
#include "integer/short_cuts.hpp"

struct nttmul_prepared : nttmul::Prepared {  // NOLINT(readability-identifier-naming)
  using Prepared::Prepared;
};

namespace {

using nttmul::Error;
using nttmul::detail::options_of;
using nttmul::detail::status_of;
using nttmul::detail::target;

std::size_t size_of(mp_size_t size) {
  if (size < 0)
    throw Error(NTTMUL_ERROR_ARGUMENT, "the size " + std::to_string(size) + " is negative");
  return static_cast<std::size_t>(size);
}

template <class Limb>
std::span<Limb> span_of(Limb* limbs, mp_size_t size) {
  nttmul::detail::check_sizes(size_of(size), 0);
  return {limbs, size_of(size)};
}

std::span<mp_limb_t> product_of(mp_ptr r, std::size_t an, std::size_t bn) {
  nttmul::detail::check_sizes(an, bn);
  return {r, an + bn};
}

}  // namespace

int nttmul_mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  return nttmul::detail::short_cut::try_product(r, a, b) ? NTTMUL_OK
                                                         : nttmul_mpz_mul_with(r, a, b, nullptr);
}

__attribute__((noinline)) int nttmul_mpz_mul_with(mpz_ptr r, mpz_srcptr a, mpz_srcptr b,
                                                  const nttmul_options* options) {
  return status_of([&] { nttmul::fft_mul(r, a, b, options_of(options)); });
}

int nttmul_mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  if (nttmul::detail::short_cut::try_product(r, a, an, b, bn)) return NTTMUL_OK;
  return nttmul_mpn_mul_with(r, a, an, b, bn, nullptr);
}

__attribute__((noinline)) int nttmul_mpn_mul_with(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                                  mp_size_t bn, const nttmul_options* options) {
  return status_of([&] {
    nttmul::fft_mul(product_of(r, size_of(an), size_of(bn)), span_of(a, an), span_of(b, bn),
                    options_of(options));
  });
}

int nttmul_mpn_cyclic_mul(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b,
                          mp_size_t bn, const nttmul_options* options) {
  return status_of([&] {
    nttmul::cyclic_mul(span_of(r, n), span_of(a, an), span_of(b, bn), options_of(options));
  });
}

int nttmul_next_cyclic_size(mp_size_t* size, mp_size_t n) {
  return status_of(
      [&] { target(size, "size") = static_cast<mp_size_t>(nttmul::next_cyclic_size(size_of(n))); });
}

int nttmul_mpz_prepare(nttmul_prepared** prepared, mpz_srcptr b, mp_size_t other_limbs,
                       const nttmul_options* options) {
  return status_of([&] {
    nttmul_prepared*& handle = target(prepared, "prepared");
    handle = new nttmul_prepared(b, size_of(other_limbs), options_of(options));
  });
}

int nttmul_mpn_prepare(nttmul_prepared** prepared, mp_srcptr b, mp_size_t bn, mp_size_t other_limbs,
                       const nttmul_options* options) {
  return status_of([&] {
    nttmul_prepared*& handle = target(prepared, "prepared");
    handle = new nttmul_prepared(span_of(b, bn), size_of(other_limbs), options_of(options));
  });
}

int nttmul_mpz_mul_prepared(mpz_ptr r, mpz_srcptr a, const nttmul_prepared* b,
                            const nttmul_options* options) {
  return status_of([&] { target(b, "the prepared operand").mul(r, a, options_of(options)); });
}

int nttmul_mpn_mul_prepared(mp_ptr r, mp_srcptr a, mp_size_t an, const nttmul_prepared* b,
                            const nttmul_options* options) {
  return status_of([&] {
    const nttmul::Prepared& prepared = target(b, "the prepared operand");
    prepared.mul(product_of(r, size_of(an), prepared.size()), span_of(a, an), options_of(options));
  });
}

void nttmul_prepared_free(nttmul_prepared* prepared) { delete prepared; }

int nttmul_convolve(uint64_t* r, const uint64_t* a, size_t an, const uint64_t* b, size_t bn,
                    uint64_t modulus, const nttmul_options* options) {
  return status_of([&] {
    nttmul::detail::check_sizes(an, bn);
    const std::size_t length = an == 0 || bn == 0 ? 0 : an + bn - 1;
    nttmul::convolve({r, length}, {a, an}, {b, bn}, modulus, options_of(options));
  });
}

int nttmul_scratch_bytes(size_t* bytes, mp_size_t an, mp_size_t bn, const nttmul_options* options) {
  return status_of([&] {
    target(bytes, "bytes") = nttmul::scratch_bytes(size_of(an), size_of(bn), options_of(options));
  });
}

void nttmul_release_memory() { nttmul::release_memory(); }

void nttmul_set_threads(unsigned threads) { nttmul::set_threads(threads); }

int nttmul_threads(unsigned* threads) {
  return status_of([&] { target(threads, "threads") = nttmul::threads(); });
}

int nttmul_backend(const char** name) {
  return status_of([&] { target(name, "name") = nttmul::backend().data(); });
}

const char* nttmul_version() { return nttmul::version().data(); }
