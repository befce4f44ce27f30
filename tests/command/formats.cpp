// The format gmp, and files that are not in the format that they are read in.
#include <boost/test/unit_test.hpp>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "command/command.hpp"
#include "gmp_format.hpp"

using namespace nttmul::test;
using namespace std::string_literals;

namespace {

/// As GMP itself writes it.
std::string out_raw(const mpz_class& value) {
  char* bytes = nullptr;
  std::size_t size = 0;
  std::FILE* const stream = open_memstream(&bytes, &size);
  mpz_out_raw(stream, value.get_mpz_t());
  BOOST_TEST_REQUIRE(std::fclose(stream) == 0);
  std::string written(bytes, size);
  std::free(bytes);  // NOLINT(*-no-malloc)
  return written;
}

constexpr const char* in_memory_and_on_disk[]{"", " --scratch . --memory 4M"};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(formats, Command)

BOOST_AUTO_TEST_CASE(the_format_gmp_is_that_of_mpz_out_raw) {
  // On disk, files are taken in parts of 16,384 limbs.
  const mpz_class large = to_mpz(random_limbs(40'000)) >> 9;
  const mpz_class one_part = (mpz_class(1) << 64 * 16'384) - 1;
  for (const std::string way : in_memory_and_on_disk) {
    for (const mpz_class& a : {mpz_class(0), mpz_class(5), mpz_class(-256), large, one_part}) {
      write("a", out_raw(a));
      BOOST_TEST((output("nttmul mul @a -3 --from gmp --to gmp" + way) == out_raw(-3 * a)));
      BOOST_TEST((output("cat a | nttmul mul @- @a --from gmp --to gmp -o r" + way + "; cat r") ==
                  out_raw(a * a)));
    }
  }
  write("a", "\0\0\0\1\5"s);
  BOOST_TEST(output("nttmul mul @a 3 --from gmp") == "15\n");
  BOOST_TEST(output("nttmul calc '1 - @a' --from gmp --to gmp") == out_raw(-4));
}

BOOST_AUTO_TEST_CASE(a_gmp_file_must_be_one_whole_number) {
  for (const std::string way : in_memory_and_on_disk) {
    const auto check = [&](const std::string& bytes, const std::string& cause) {
      write("a", bytes);
      check_fails("nttmul mul @a 3 --from gmp --to hex" + way, cause);
    };
    check("", "a is not one number in the format of mpz_out_raw: it is empty");
    check("\0\0\0"s, "ends within the header");
    check("\0\0\0\3\1\2"s, "a length of 3, but 2 bytes follow");
    check(out_raw(-5) + out_raw(7), "a length of 1, but 6 bytes follow");
    check("\x80\0\0\0"s, "a length of 2147483648, but 0");
  }
}

BOOST_AUTO_TEST_CASE(a_gmp_header_counts_up_to_its_limit) {
  using nttmul::command::write_gmp_header;
  BOOST_TEST(write_gmp_header({0x7FFF'FFFF, true}) == "\x80\0\0\1"s);
  BOOST_CHECK_THROW(write_gmp_header({0x8000'0000, false}), std::runtime_error);
  check_fails(
      "truncate -s 1100M big; echo >>big; nttmul mul @big @big --from raw --to gmp --scratch .",
      "too large for the format gmp");
}

BOOST_AUTO_TEST_CASE(a_raw_file_that_looks_like_another_kind_is_read_with_a_warning) {
  write("five", out_raw(5));
  write("negative", out_raw(-70'000));
  write("longer", out_raw(5) + '\1');
  output("echo 5 | gzip >packed");
  for (const std::string way : in_memory_and_on_disk) {
    define("options", "--from raw --to hex" + way);
    const Outcome outcome = run("nttmul mul @five 3 $options");
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST(outcome.out == "0xf03000000\n");
    check_contains(outcome.err, "nttmul: warning: five is read as raw bytes, but looks like");
    check_contains(run("cat negative | nttmul mul 3 @- $options").err, "--from gmp");
    check_contains(run("nttmul mul @packed 3 $options").err, "gzip -dc packed | nttmul");
    BOOST_TEST(run("nttmul mul @longer 3 $options").err == "");
  }
  check_contains(run("nttmul calc @five --from raw").err, "--from gmp");
  check_fails("nttmul mul @five 3", "--from gmp");
  check_fails("nttmul mul @negative 3 --from hex", "--from gmp");
}

BOOST_AUTO_TEST_CASE(a_compressed_file_is_named_with_the_pipe_that_reads_it) {
  output("echo 0x5 >a; gzip -c a >\"it's.gz\"; tar -cf a.tar a");
  for (const std::string command :
       {"mul 3", "mul --from gmp 3", "mul --to hex --scratch . 3", "ring"}) {
    check_fails("nttmul " + command + " @\"it's.gz\"",
                "a gzip file; unpack it first, or read it as @- from a pipe: gzip -dc "
                "'it'\\''s.gz' | nttmul");
  }
  check_fails("nttmul calc '2 * @a.tar'", "a tar archive");
  check_fails("gzip <a | nttmul mul @- 3", "gzip -dc - | nttmul");

  // The pipe works as it is given.
  for (const std::string file : {"\"it's.gz\"", "a.tar"}) {
    define("error", run("nttmul mul 3 @" + file).err);
    BOOST_TEST(output(R"(pipe=${error##*: }; eval "${pipe%%...*} mul 3 @-")") == "15\n");
  }

  for (const auto& [start, tool] : {std::pair{"PK\3\4\x14\0"s, "unzip -p f"},
                                    {"BZh91AY&SY"s, "bzip2 -dc f"},
                                    {"\xFD"
                                     "7zXZ\0\0"s,
                                     "xz -dc f"},
                                    {"\x28\xB5\x2F\xFD\x24"s, "zstd -dc f"}}) {
    write("f", start);
    check_fails("nttmul mul @f 3", tool);
  }
}

BOOST_AUTO_TEST_SUITE_END()
