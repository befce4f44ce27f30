// The number reader and the residue checks, called directly.
#include "number.hpp"

#include <boost/test/unit_test.hpp>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <utility>

#include "command/shell.hpp"
#include "support/limbs.hpp"
#include "verify.hpp"

using namespace nttmul::command;
using namespace nttmul::test;
using namespace std::string_literals;

namespace {

void check_reads(const std::string& bytes, long expected, const Reading& reading = {}) {
  BOOST_TEST_INFO('"' << bytes << '"');
  BOOST_TEST(parse_number({"f", bytes}, reading) == expected);
}

void check_refuses(const std::string& bytes, const std::string& place, const std::string& cause,
                   const Reading& reading = {}) {
  try {
    parse_number({"f", bytes}, reading);
    BOOST_ERROR('"' << bytes << "\" was accepted");
  } catch (const std::runtime_error& error) {
    check_contains(error.what(), place.empty() ? "f:" : "f:" + place + ": ");
    check_contains(error.what(), cause);
  }
}

std::string encode(std::u16string_view text, unsigned width, bool big_endian) {
  std::string bytes;
  for (const unsigned character : text) {
    for (unsigned i = 0; i < width; ++i) {
      bytes += static_cast<char>(character >> 8 * (big_endian ? width - 1 - i : i));
    }
  }
  return bytes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(number_reader)

BOOST_AUTO_TEST_CASE(saved_forms_read_as_the_clean_number) {
  for (const char* form : {"1234567",
                           "1234567\n",
                           "1234567\r\n",
                           "\r\n\n \t1234567 \n\n",
                           "\uFEFF1234567",
                           "+1234567",
                           "0001234567",
                           "1_234_567",
                           "12_34567",
                           "1,234,567",
                           "001,234,567",
                           "0x12d687",
                           "0X12D687",
                           "0x0012_d687",
                           "0x_12d687",
                           "123\\\n4567\n",
                           "123\\\r\n45\\\r\n67",
                           "1,23\\\n4,\\\n567",
                           "\u00A01234567\u202F",
                           "123\\\n    4567",
                           "123\\ \r\n\t4567",
                           "1,\\\n 234,567"}) {
    check_reads(form, 1234567);
  }
  for (const char* form : {"-255", "\u2212255", "\u2013255", " -0xfF", "-0255"}) {
    check_reads(form, -255);
  }
  for (const char* form : {"0", "-0", "000", "0x0", "0_0"}) {
    check_reads(form, 0);
  }
}

BOOST_AUTO_TEST_CASE(wide_encodings_read_with_and_without_a_mark) {
  for (const unsigned width : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      check_reads(encode(u"\uFEFF\u22121,024\r\n", width, big_endian), -1024);
      check_reads(encode(u"1024\r\n", width, big_endian), 1024);
      check_reads(encode(u"7", width, big_endian), 7);
    }
  }
  check_reads(encode(u"\u22125", 2, false), -5);
  check_reads(encode(u"\u22125", 2, true), -5);
  check_refuses(encode(u"\uFEFF12", 2, false) + '3', "1:3", "UTF-16LE");
}

BOOST_AUTO_TEST_CASE(separated_digits_need_join) {
  for (const char* form : {"123 456", "123\n456\n", "123\r\n\r\n 45 6", "123\u202F456"}) {
    check_refuses(form, "1:4", "--join");
    check_reads(form, 123456, {.join = true});
  }
  for (const char* form : {"1,234,\n567", "1,234, 567", "1_234_\n567", "1,234\n,567",
                           "1234 \\\n567", "1234\\\n\n567"}) {
    check_refuses(form, "", "--join");
    check_reads(form, 1234567, {.join = true});
  }
  check_refuses("12, 34", "1:3", "comma", {.join = true});
  check_refuses("12 -34", "1:4", "'-'", {.join = true});
  check_refuses("0x12 0x34", "1:7", "'x'", {.join = true});
}

BOOST_AUTO_TEST_CASE(a_line_of_two_fields_is_joined_only_with_a_warning) {
  check_refuses("10 55\n", "1:3", "might be two numbers, such as an index and a value in an OEIS");
  const auto warning = [](const char* text) {
    std::string said;
    parse_number({"f", text}, {.join = true, .warn = [&](auto words) { said += words; }});
    return said;
  };
  for (const char* text : {"10 55", "15\t610 \n", "\n0 0\n1 1\n2 1\n", "10, 555"}) {
    check_contains(warning(text), "might be two numbers");
  }
  for (const char* text : {" 55 ", "1 234 567", "123\n456 789", "12\u202F345"}) {
    BOOST_TEST(warning(text) == "");
  }
}

BOOST_AUTO_TEST_CASE(anything_else_is_refused_with_its_place_and_cause) {
  check_refuses("", "1:1", "empty");
  check_refuses("\uFEFF \r\n", "1:1", "empty");
  check_refuses("1e9", "1:2", "exponent");
  check_refuses("\r\n\r\n 1.5", "3:3", "fraction");
  check_refuses("\u22121f", "1:3", "--from hex");
  check_refuses("0x1g", "1:4", "'g' is not a hex digit");
  check_refuses("12\n# end", "2:1", "'#'");
  check_refuses("--1", "1:2", "'-'");
  check_refuses("- 1", "1:2", "' '");
  check_refuses("1\u066B5", "1:2", "U+066B");
  check_refuses("12\033[0m", "1:3", "the byte 0x1B");
  check_refuses("123\0004"s, "1:4", "the byte 0x00");
  check_refuses("12\\ 3", "1:3", "end of a line");
  check_refuses("1__2", "1:3", "'_'");
  check_refuses("_1", "1:1", "'_'");
  check_refuses("0x1,234", "1:4", "only decimal");
  check_refuses("12\\\n", "2:1", "breaks off");
  for (const char* form : {"-", "0x", "1_", "1,"}) {
    check_refuses(form, "1:" + std::to_string(std::string(form).size() + 1), "breaks off");
  }
  for (const char* form : {"1,5", "1,2345", "1,23,456", "0,123"}) {
    check_refuses(form, "1:2", "groups of three");
  }
  check_refuses("1234,567", "1:5", "groups of three");
}

BOOST_AUTO_TEST_CASE(a_bad_character_is_found_at_any_place_in_a_long_run) {
  for (std::size_t place = 1; place < 100; ++place) {
    for (const char bad : {'/', ':', '@', 'G', '`', 'g', '\x10', '\xB0'}) {
      std::string text(100, '7');
      text[place] = bad;
      check_refuses(text, "1:" + std::to_string(place + 1), "decimal digit");
      check_refuses(text, "1:" + std::to_string(place + 1), "hex digit", {Format::hex});
    }
  }
}

BOOST_AUTO_TEST_CASE(hex_needs_no_prefix_and_raw_is_never_decoded) {
  check_reads("1e9", 0x1e9, {Format::hex});
  check_reads("-0X10", -16, {Format::hex});
  check_reads("\xFF\xFE\x01\0"s, 0x01FEFF, {Format::raw});
  check_refuses("", "1:1", "empty", {Format::raw});
  BOOST_TEST(format_number(0, Format::raw) == "\0"s);
  BOOST_TEST(format_number(0x010200, Format::raw) == "\0\2\1"s);
  BOOST_TEST(format_number(-255, Format::hex) == "-0xff\n");
}

BOOST_AUTO_TEST_CASE(every_format_reads_back_what_it_writes) {
  for (int round = 0; round < 200; ++round) {
    const mpz_class value = to_mpz(any_limbs(log_uniform(1, 2000))) >> uniform(0, 64);
    BOOST_TEST(format_number(-value, Format::decimal) == mpz_class(-value).get_str() + '\n');
    for (const Format format : {Format::decimal, Format::hex, Format::raw, Format::gmp}) {
      const std::string bytes = format_number(value, format, true);
      BOOST_TEST((parse_number({"f", bytes}, {.format = format, .verify = true}) == value));
    }
  }
}

BOOST_AUTO_TEST_CASE(verification_notices_one_wrong_bit_sign_or_digit) {
  const mpz_class a = to_mpz(random_limbs(100));
  const mpz_class b = -to_mpz(random_limbs(70));
  const mpz_class product = a * b;
  BOOST_CHECK_NO_THROW(verify_product(product, a, b));
  BOOST_CHECK_THROW(verify_product(-product, a, b), std::runtime_error);
  BOOST_CHECK_THROW(verify_product(product + (mpz_class(1) << uniform(0, 10000)), a, b),
                    std::runtime_error);

  std::string digits = a.get_str();
  BOOST_CHECK_NO_THROW(verify_decimal(digits, a));
  digits[uniform(0, digits.size() - 1)] ^= 1;
  BOOST_CHECK_THROW(verify_decimal(digits, a), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(verification_notices_a_result_that_is_off_by_one) {
  const mpz_class n = -to_mpz(random_limbs(100));
  const mpz_class d = to_mpz(random_limbs(30));
  const mpz_class q = n / d;
  const mpz_class r = n % d;
  BOOST_CHECK_NO_THROW(verify_division(q, r, n, d));
  BOOST_CHECK_THROW(verify_division(q + 1, r, n, d), std::runtime_error);
  BOOST_CHECK_THROW(verify_division(q + 1, r - d, n, d), std::runtime_error);
  BOOST_CHECK_THROW(verify_division(q - 1, r + d, n, d), std::runtime_error);

  const mpz_class s = sqrt(d);
  BOOST_CHECK_NO_THROW(verify_root(s, d - s * s, d));
  BOOST_CHECK_THROW(verify_root(s, d - s * s + 1, d), std::runtime_error);
  for (const mpz_class& wrong : {mpz_class(s - 1), mpz_class(s + 1)}) {
    BOOST_CHECK_THROW(verify_root(wrong, d - wrong * wrong, d), std::runtime_error);
  }

  BOOST_CHECK_NO_THROW(verify_power(n * n * n, n, 3));
  BOOST_CHECK_THROW(verify_power(n * n * n + 1, n, 3), std::runtime_error);
  BOOST_CHECK_NO_THROW(verify_factorial(mpz_class::factorial(500), 500));
  BOOST_CHECK_THROW(verify_factorial(mpz_class::factorial(499), 500), std::runtime_error);
}

BOOST_AUTO_TEST_SUITE_END()
