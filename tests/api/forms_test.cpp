// The forms of the C++ functions, as a program under `using namespace nttmul` sees them.
#include <boost/test/unit_test.hpp>
#include <nttmul/arithmetic.hpp>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include "process/scenario.hpp"
#include "support/calculation.hpp"

using namespace nttmul;

// What a program may have defined before the library had these names.
// NOLINTBEGIN(misc-use-anonymous-namespace)
static mpz_class invert(const mpz_class& /*a*/, const mpz_class& /*m*/) { return -1; }
static long mod(long a, long m) { return a % m - 100; }
static void divexact(mpz_ptr q, mpz_srcptr /*n*/, mpz_srcptr /*d*/) { mpz_set_si(q, -2); }
static mpz_class fdiv_q(const mpz_class& /*n*/, const mpz_class& /*d*/) { return -3; }
template <class T>
static T cdiv_r(const T& /*n*/, const T& /*d*/) {
  return -4;
}
// NOLINTEND(misc-use-anonymous-namespace)

namespace {

using test::on_some_backends;
using test::random_integer_of;
using test::require;

/// A program's own class of integers.
struct Wrapped {
  mpz_class value;
  operator mpz_ptr() { return value.get_mpz_t(); }
  operator mpz_srcptr() const { return value.get_mpz_t(); }
};

/// gmpxx's own functions return an expression.
template <class T>
constexpr bool is_ours = std::is_same_v<T, mpz_class>;

}  // namespace

BOOST_AUTO_TEST_CASE(an_expression_runs_our_functions_rather_than_those_of_gmpxx) {
  on_some_backends([] {
    const mpz_class a = 35;
    const mpz_class b = 21;
    const auto named = a + 1;
    // NOLINTBEGIN(misc-redundant-expression): they are the same only if the library is right
    static_assert(is_ours<decltype(sqrt(a))> && is_ours<decltype(sqrt(a + 1))> &&
                  is_ours<decltype(sqrt(-(-a)))> && is_ours<decltype(sqrt(named))>);
    static_assert(is_ours<decltype(gcd(a, b))> && is_ours<decltype(gcd(a + 1, b))> &&
                  is_ours<decltype(lcm(a, -b))> && is_ours<decltype(lcm(a * a, b * 2))>);
    // NOLINTEND(misc-redundant-expression)
    require(sqrt(a + 1) == 6 && sqrt(named, {.threads = 2}) == 6, "the roots are right");
    require(gcd(a, b) == 7 && gcd(a + 1, b) == 3 && gcd(a, -b, {2}) == 7, "the gcds are right");
    require(lcm(a * 2, b * 2) == 210 && nttmul::lcm(a, 14) == 70, "the lcms are right");
    require(test::error_of([&] { static_cast<void>(sqrt(b - a)); }).status() == NTTMUL_ERROR_DOMAIN,
            "a negative expression is an error, and no signal");
  });
}

BOOST_AUTO_TEST_CASE(programs_that_use_the_same_names_keep_their_meaning) {
  on_some_backends([] {
    using std::gcd;
    mpz_class a = 6;
    const mpz_class b = 4;
    require(gcd(12, 18) == 6 && gcd(a, b) == 2 && lcm(a, 9) == 18 && lcm(9U, a + 1) == 63,
            "gcd, lcm");
    require(factorial(a) == 720 && fibonacci(a + 1) == 13 && primorial(a) == 30,
            "gmpxx's sequences");
    require(sqrt(mpf_class(2) * 2) == 2 && sqrt(9.0) == 3, "other square roots");
    require(invert(a, b) == -1 && invert(a + 1, b) == -1 && mod(7, 4) == -97, "its own functions");
    require(fdiv_q(a, b) == -3 && fdiv_q(a + 1, b + 1) == -3 && cdiv_r(a, b) == -4,
            "and templates");

    Wrapped x;
    Wrapped y;
    const Wrapped three{3};
    const Wrapped seven{7};
    fft_mul(x, three, seven);
    Prepared(b, 1).mul(x, std::as_const(x));
    tdiv_qr(x, y, std::as_const(x), seven);
    sqrtrem(y, x, std::as_const(x));
    powm(x, std::as_const(x), three, seven);
    pow_ui(y, std::as_const(y), 2);
    require(x.value == 6 && y.value == 9, "a class that converts to pointers");
    Divisor(b).tdiv_qr(x, y, seven);
    set_str(x, "12");
    product(y, {});
    require(x.value == 12 && y.value == 1, "in the other functions too");

    // Braces are the options, and the first argument is an operand.
    require(tdiv_q(a, b, {}) == 1 && tdiv_r(a, b, {2}) == 2 && fft_mul(a, b, {}) == 24 &&
                pow_ui(a, 2, {}) == 36 && pow_ui(a, 2, {2}) == 36 && sqrt(a, {2}) == 2 &&
                powm(a, b, 7, {2}) == 1 && Divisor(b).tdiv_q(a, {2}) == 1 &&
                Prepared(b, 1).mul(a, {2}) == 24 && fdiv_q(a, b, {2}) == 1 &&
                mul(a, b, {2}) == 24 && fac_ui(0, {}) == 1 && a == 6,
            "the calls that return their results");
    const std::initializer_list<Summand> terms{{a, b}, {b, b, true}};
    require(sum_of_products(terms) == 8 && sum_of_products({Summand(a, b)}) == 24 &&
                sum_of_products({}) == 0 && product({}) == 1,
            "lists");
    pow_ui(a.get_mpz_t(), a.get_mpz_t(), 2);
    require(a == 36, "a power of pointers, with an int");
    product(a.get_mpz_t(), {});
    require(a == 1, "an empty product");
    divexact(a.get_mpz_t(), b.get_mpz_t(), b.get_mpz_t());
    require(a == -2, "its own function of pointers");
  });
}

BOOST_AUTO_TEST_CASE(a_result_is_a_class_or_a_pointer_and_an_operand_is_any_integer) {
  on_some_backends([] {
    const mpz_class a = random_integer_of(300);
    const mpz_class d = -random_integer_of(100);
    const mpz_class q = a / d - 1;  // rounded down
    const mpz_class r = a - q * d;
    mpz_class x;
    mpz_class y;
    mpz_t plain;
    mpz_init_set_ui(plain, 3);
    const auto gives = [&](const mpz_class& expected, const char* name) {
      require(std::exchange(x, 5) == expected, name);
    };
    mul(x, a + 1, plain), gives(3 * a + 3, "mul");
    mul(x, x, x - 1, {.threads = 2}), gives(20, "mul in place");
    fft_mul(x, a, -2), gives(-2 * a, "fft_mul");
    Prepared(d, 300).mul(x, a * 2), gives(2 * a * d, "Prepared::mul");
    tdiv_qr(x, nullptr, a, d), gives(q + 1, "tdiv_qr");
    tdiv_q(x, a, d), gives(q + 1, "tdiv_q");
    tdiv_r(x.get_mpz_t(), a.get_mpz_t(), d.get_mpz_t()), gives(r - d, "tdiv_r");
    fdiv_r(x, a, d), gives(r, "fdiv_r");
    nttmul::mod(x, -a, d), gives(-r, "mod");
    sqrt(x, a * a + 1), gives(a, "sqrt");
    sqrtrem(y, x, a * a + 1), gives(1, "sqrtrem");
    pow_ui(x, d + 1, 2), gives((d + 1) * (d + 1), "pow_ui");
    powm(x, plain, 4, 7), gives(4, "powm");
    set_str(x, "ff", 16), gives(255, "set_str");
    product(x, {a, d + 1, plain, 2, 1, 1, 1, 1, x}), gives(30 * a * (d + 1), "product");
    product(x, std::vector{a, d}), gives(a * d, "product of a vector");
    sum_of_products(x, {{a + 1, d}, {x, 2, true}}), gives((a + 1) * d - 10, "sum_of_products");
    gcd(plain, a * 6, a * 9);
    require(mpz_class(plain) == 3 * a, "gcd");
    mpz_clear(plain);

    const Divisor divisor(d);
    for (const Division& down :
         {fdiv_qr(a, d), divisor.fdiv_qr(a), Division{nttmul::fdiv_q(a, d), fdiv_r(a, d)},
          Division{divisor.fdiv_q(a), divisor.fdiv_r(a)}}) {
      require(down.quotient == q && down.remainder == r, "rounded down");
    }
    for (const Division& up :
         {cdiv_qr(-a, d), divisor.cdiv_qr(-a), Division{cdiv_q(-a, d), nttmul::cdiv_r(-a, d)},
          Division{divisor.cdiv_q(-a), divisor.cdiv_r(-a)}}) {
      require(up.quotient == -q && up.remainder == -r, "rounded up");
    }
    require(mod(-a, d) == -r && divisor.mod(-a) == -r, "mod");
    require(nttmul::divexact(a * d, d) == a && divisor.divexact(a * d) == a, "divexact");
    const auto [g, s, t] = gcdext(a, d);
    require(g == s * a + t * d && g == ::gcd(a, d) && nttmul::invert(3, 7) == 5, "gcdext, invert");
    const auto [root, rest] = rootrem(d * d * d - 2, 3);
    require(root == d && rest == -2 && product({a, d, 2}) == 2 * a * d, "rootrem, product");
    require(fac_ui(6) == 720 && fib_ui(10) == 55 && primorial_ui(7) == 210 && bin_uiui(5, 2) == 10,
            "sequences");
  });
}
