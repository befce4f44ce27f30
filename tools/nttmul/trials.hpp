// The operations that `compare` times beside GMP's.
#pragma once

#include <gmp.h>

#include <span>

namespace nttmul::command {

struct Comparison {
  double gmp;  ///< seconds a call
  double ours;
  bool equal;
};

struct Trial {
  const char* name;        ///< as --operation has it
  const char* operands;    ///< "N bits" follows these words
  mp_bitcnt_t table_bits;  ///< the last size of the table, at which GMP takes up to seconds
  Comparison (*measure)(mp_bitcnt_t bits);
};

std::span<const Trial> trials();

}  // namespace nttmul::command
