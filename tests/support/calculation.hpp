// One call of <nttmul/arithmetic.hpp>, with the answer that GMP gives.
#pragma once

#include <array>
#include <nttmul/arithmetic.hpp>
#include <string>
#include <vector>

#include "support/limbs.hpp"

namespace nttmul::test {

/// With their operands.
enum class Function {
  tdiv_qr,            ///< n, d
  tdiv_q,             ///< n, d
  tdiv_r,             ///< n, d
  prepared,           ///< n, d: prepares d, and divides by it
  fdiv_qr,            ///< n, d
  fdiv_q,             ///< n, d
  cdiv_qr,            ///< n, d
  cdiv_q,             ///< n, d
  cdiv_r,             ///< n, d
  mod,                ///< n, d
  divexact,           ///< n, d
  prepared_fdiv_qr,   ///< n, d
  prepared_cdiv_q,    ///< n, d
  prepared_mod,       ///< n, d
  prepared_divexact,  ///< n, d
  gcd,                ///< a, b
  gcdext,             ///< a, b
  cofactor,           ///< a, b: gcdext without t
  invert,             ///< a, m
  lcm,                ///< a, b
  rootrem,            ///< a, k
  root,               ///< a, k
  fac_ui,             ///< n
  fib_ui,             ///< n
  primorial_ui,       ///< n
  bin_uiui,           ///< n, k
  sqrtrem,            ///< a
  sqrt,               ///< a
  pow_ui,             ///< a, e
  powm,               ///< a, e, m
  get_str,            ///< a, base
  set_str,            ///< a, base: reads GMP's digits of a
  product,            ///< any number
  sum,  ///< any even number: a * b + c * d - e * f + ..., with every third term negative
};
inline constexpr Function last_function = Function::sum;

/// The divisions that take any dividend.
inline constexpr std::array divisions{
    Function::tdiv_qr,     Function::tdiv_q, Function::tdiv_r,           Function::prepared,
    Function::fdiv_qr,     Function::fdiv_q, Function::cdiv_qr,          Function::cdiv_q,
    Function::cdiv_r,      Function::mod,    Function::prepared_fdiv_qr, Function::prepared_cdiv_q,
    Function::prepared_mod};

/// What a call may write. A copy has as much room as the original.
struct Outputs {
  Outputs() = default;
  Outputs(const Outputs& other);
  Outputs& operator=(const Outputs&) = delete;

  bool operator==(const Outputs&) const = default;

  mpz_class x = 7;
  mpz_class y = -9;
  mpz_class z = 11;
  std::string text;
};

/// Where the results go.
enum class Place {
  small,     ///< integers that must grow
  roomy,     ///< integers that need not
  operands,  ///< the first two operands, as far as there are such
  swapped,   ///< those in the other order, with no room to spare
};
inline constexpr Place last_place = Place::swapped;

class Calculation {
 public:
  /// The operands must be in the function's domain.
  Calculation(Function function, std::vector<mpz_class> operands, Place place = Place::small);

  [[nodiscard]] const Outputs& initial() const { return initial_; }
  [[nodiscard]] const Outputs& expected() const { return expected_; }

  /// Of the library, in one run.
  [[nodiscard]] int calls() const;

  /// On a copy of initial().
  void run(Outputs& outputs, const Options& options) const;

  /// Throws std::runtime_error unless the call gives expected(). What the call throws passes on, if
  /// it has left the outputs unchanged.
  void check(const Options& options = {}) const;

  [[nodiscard]] std::string description() const;

 private:
  /// The operands, of which some may be the outputs.
  [[nodiscard]] std::vector<mpz_srcptr> arguments(Outputs& outputs) const;
  void run_gmp(Outputs& outputs) const;

  Function function_;
  std::vector<mpz_class> operands_;
  Place place_;
  std::string digits_;
  Outputs initial_;
  Outputs expected_;
};

/// Of exactly n limbs, or zero if n is.
mpz_class random_integer_of(std::size_t n, Rng& source = rng());

/// The first number from `start` on that is not zero, and has no factor in common with a != 0.
mpz_class coprime_to(const mpz_class& a, mpz_class start);

/// Each function on random operands whose size, in the way that sets its cost, is about n limbs.
std::vector<Calculation> every_function(std::size_t n, Place place = Place::small);

}  // namespace nttmul::test
