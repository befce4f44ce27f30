// Numbers in files of a fresh directory.
#pragma once

#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "support/limbs.hpp"

namespace nttmul::test {

inline std::string bytes_of(std::span<const mp_limb_t> limbs) {
  return {reinterpret_cast<const char*>(limbs.data()), limbs.size_bytes()};
}

/// As a product is written: without high zeros, unless it is zero.
inline std::string shortest_bytes(std::span<const mp_limb_t> limbs) {
  std::string bytes = bytes_of(limbs);
  bytes.resize(std::max<std::size_t>(bytes.find_last_not_of('\0') + 1, 1));
  return bytes;
}

/// The product of two raw files' contents, by GMP.
inline std::string raw_product(const std::string& a, const std::string& b) {
  const auto limbs = [](const std::string& bytes) {
    Limbs whole((bytes.size() + 7) / 8);
    bytes.copy(reinterpret_cast<char*>(whole.data()), bytes.size());
    return whole;
  };
  return shortest_bytes(gmp_product(limbs(a), limbs(b)));
}

class Directory {
 public:
  Directory() {
    std::string name = std::filesystem::temp_directory_path() / "nttmul-test-XXXXXX";
    BOOST_REQUIRE(mkdtemp(name.data()) != nullptr);
    root_ = name;
  }
  Directory(const Directory&) = delete;
  Directory& operator=(const Directory&) = delete;
  ~Directory() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }
  [[nodiscard]] std::filesystem::path at(const std::string& name) const { return root_ / name; }

  [[nodiscard]] std::ptrdiff_t entries() const {
    return std::distance(std::filesystem::directory_iterator(root_), {});
  }

  void write(const std::string& name, const std::string& bytes) const {
    BOOST_REQUIRE(std::ofstream(at(name), std::ios::binary) << bytes << std::flush);
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(at(name), std::ios::binary).rdbuf();
    return bytes.str();
  }

 private:
  std::filesystem::path root_;
};

}  // namespace nttmul::test
