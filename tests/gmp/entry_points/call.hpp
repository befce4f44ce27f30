// One call, and the line that tells what a caller could see of it.
#pragma once

#include <cstdio>
#include <functional>
#include <vector>

#include "memory.hpp"
#include "operands.hpp"

struct Function {
  const char* name;
  long rounds;  ///< at up to 3000 limbs
  void (*round)();
  std::vector<void (*)()> invalid_calls = {};  ///< each must raise a signal
};

std::vector<Function> product_functions();
std::vector<Function> division_functions();
std::vector<Function> power_functions();
std::vector<Function> radix_functions();

void show_bytes(const char* label, const void* data, size_t bytes);
inline void show_limbs(const char* label, const mp_limb_t* p, long n) {
  show_bytes(label, p, n * sizeof *p);
}

/// Makes the call, and shows whether errno survived it.
void watch_errno(const std::function<void()>& call);

struct Arguments {
  /// The same address twice stands for the same variable twice.
  std::vector<mpz_srcptr> operands = {};
  /// For each result, a number of limbs with which GMP does not reallocate it. The call may
  /// lower it, where it depends on the outcome.
  std::vector<long> needs = {};
  /// The result is the first operand.
  bool accumulates = false;
};

/// The results, then the operands.
using Variables = const mpz_ptr*;

/// Makes the call with a random choice of aliasing and of storage, and shows every variable.
void check(const Arguments& arguments, const std::function<void(Variables)>& call);
